/* One context does not end another's passes, hold it up, or hand it its errors. */
#include "device/actor.h"

enum { TURNS = 8 };

static Actor first, second;
static PumiceContext *other; /* beside `context`, on the main thread */
static int turn;

void close_other_contexts(void)
{
    actor_stop(&first);
    actor_stop(&second);
    pumice_destroy(other);
    other = NULL;
}

static void look(Actor *actor)
{
    actor->picture = take_picture();
    actor->error = glGetError();
}

static void finish(Actor *actor)
{
    glFinish();
    actor->error = glGetError();
}

/* Passes */

/* The two squares overlap and differ in state, so they can be neither merged nor put off behind each other.
 */
static void draw_turn(Actor *actor)
{
    const float x = (float)turn * SIZE / TURNS;
    set_color(RED);
    draw_square(x, 0, (float)SIZE / TURNS);
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE);
    set_color(GREEN);
    draw_square(x, 0, (float)SIZE / TURNS);
    glDisable(GL_BLEND);
}

static void draw_turn_and_finish(Actor *actor)
{
    draw_turn(actor);
    glFinish();
}

static void draw_turn_and_swap(Actor *actor)
{
    draw_turn(actor);
    pumice_swap(actor->context);
}

static void expect_every_turn(const Picture *picture)
{
    for (int x = 0; x < SIZE; x++)
        assert_int_equal(picture->pixels[0][x], YELLOW);
}

TEST_ON_GPUS(contexts_that_take_turns_on_one_thread_make_a_pass_each)
{
    open_context();
    other = context;
    open_context();
    PumiceContext *const both[] = {context, other};
    start_spying();
    for (turn = 0; turn < TURNS; turn++) {
        for (int i = 0; i < 2; i++) {
            assert_true(pumice_make_current(both[i]));
            draw_turn(NULL);
        }
    }
    for (int i = 0; i < 2; i++) {
        assert_true(pumice_make_current(both[i]));
        const Picture picture = take_picture();
        expect_every_turn(&picture);
    }
    assert_int_equal(calls.passes, 2);
}

/* The first actor only draws. Gives the passes of both. */
static unsigned passes_in_turns_with(void (*step_of_second)(Actor *actor))
{
    actor_start(&first, NULL);
    actor_start(&second, NULL);
    calls = (struct Calls){0};
    for (turn = 0; turn < TURNS; turn++) {
        actor_do(&first, draw_turn);
        actor_do(&second, step_of_second);
    }
    actor_do(&first, look);
    actor_do(&second, look);
    expect_every_turn(&first.picture);
    expect_every_turn(&second.picture);
    return calls.passes;
}

TEST_ON_GPUS(contexts_that_take_turns_on_two_threads_make_a_pass_each)
{
    assert_int_equal(passes_in_turns_with(draw_turn), 2);
}

TEST_ON_GPUS(finishing_one_context_does_not_end_the_pass_of_another)
{
    assert_int_equal(passes_in_turns_with(draw_turn_and_finish), 1 + TURNS);
}

TEST_ON_GPUS(swapping_one_context_does_not_end_the_pass_of_another)
{
    assert_int_equal(passes_in_turns_with(draw_turn_and_swap), 1 + TURNS);
}

/* Waits */

enum { TEXTURE_OF_FIRST = 1, TEXTURE_OF_SECOND, NEW_TEXTURE, BUFFER_OF_SECOND = 1 };

static void upload(GLuint texture, Color color)
{
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 0, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, &color);
    set_filters(GL_TEXTURE_2D, GL_NEAREST);
}

/* Leaves a texture that only the device knows, and work that is not finished. */
static void prepare_to_wait(Actor *actor)
{
    upload(TEXTURE_OF_FIRST, BLUE);
    fill_window(RED);
    glFinish();
    fill_window(GREEN);
    glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 0, 0, 1, 1);
}

static void get_texture(Actor *actor)
{
    glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, actor->picture.pixels);
}

/* A copy that scales its colours goes through the host. */
static void copy_through_host(Actor *actor)
{
    glPixelTransferf(GL_RED_SCALE, 0.5f);
    glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 0, 0, 2, 2, 0);
    glPixelTransferf(GL_RED_SCALE, 1);
}

static void draw_with_new_state(Actor *actor)
{
    glEnable(GL_ALPHA_TEST);
    glAlphaFunc(GL_GREATER, 0.5f);
    fill_window(GREEN);
    glFinish();
}

/* Paints the left half from a texture that is rewritten, and the right half from one that is made anew. */
static void upload_and_draw(Color color)
{
    static const GLfloat halves[2][8] = {{0, 0, 32, 0, 32, 64, 0, 64}, {32, 0, 64, 0, 64, 64, 32, 64}};
    glBindTexture(GL_TEXTURE_2D, TEXTURE_OF_SECOND);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, &color);
    glBufferSubData(GL_ARRAY_BUFFER, 0, sizeof *halves, halves[0]);
    glDrawArrays(GL_QUADS, 0, 4);
    upload(NEW_TEXTURE, color);
    glBufferData(GL_ARRAY_BUFFER, sizeof *halves, halves[1], GL_STREAM_DRAW);
    glDrawArrays(GL_QUADS, 0, 4);
    glDeleteTextures(1, &(GLuint){NEW_TEXTURE});
    glFlush();
}

static void build_pipelines(Actor *actor)
{
    upload(TEXTURE_OF_SECOND, BLUE);
    glEnable(GL_TEXTURE_2D);
    glBindBuffer(GL_ARRAY_BUFFER, BUFFER_OF_SECOND);
    glBufferData(GL_ARRAY_BUFFER, 8 * sizeof(GLfloat), NULL, GL_STREAM_DRAW);
    glInterleavedArrays(GL_V2F, 0, NULL);
    for (int i = 0; i < 3; i++)
        upload_and_draw(RED);
    glFinish();
}

static void carry_on(Actor *actor)
{
    upload_and_draw(YELLOW);
}

static void expect_filled(Actor *actor, Color color)
{
    actor_do(actor, look);
    assert_int_equal(actor->error, GL_NO_ERROR);
    for (int i = 0; i < SIZE * SIZE; i++)
        assert_int_equal(actor->picture.pixels[i / SIZE][i % SIZE], color);
}

static void expect_no_holding_up(GatedCall call, void (*blocking_step)(Actor *actor))
{
    use_profile("discrete");
    for (int sharing = 0; sharing < 2; sharing++) {
        test_case(sharing ? "sharing objects" : "sharing nothing");
        actor_start(&first, NULL);
        actor_start(&second, sharing ? first.context : NULL);
        actor_do(&second, build_pipelines);
        actor_do(&first, prepare_to_wait);

        gate_close(call);
        actor_tell(&first, blocking_step);
        expect(eventually(gate_is_holding), "the first context did not make the call");
        actor_tell(&second, carry_on);
        expect(actor_wait(&second), "the second context is held up by the first");
        gate_open();

        assert_true(actor_wait(&first));
        expect_filled(&first, GREEN);
        expect_filled(&second, YELLOW);
        close_other_contexts();
    }
}

TEST(finishing_holds_up_no_other_context)
{
    expect_no_holding_up(GATE_FENCE_WAIT, finish);
}

TEST(reading_pixels_holds_up_no_other_context)
{
    expect_no_holding_up(GATE_FENCE_WAIT, look);
}

TEST(reading_a_texture_holds_up_no_other_context)
{
    expect_no_holding_up(GATE_FENCE_WAIT, get_texture);
}

TEST(copying_to_a_texture_holds_up_no_other_context)
{
    expect_no_holding_up(GATE_FENCE_WAIT, copy_through_host);
}

TEST(building_a_pipeline_holds_up_no_other_context)
{
    expect_no_holding_up(GATE_PIPELINE_BUILD, draw_with_new_state);
}

/* Errors */

static void draw_every_turn(Actor *actor)
{
    for (turn = 0; turn < TURNS; turn++)
        draw_turn(actor);
}

static void draw_and_flush(Actor *actor)
{
    draw_every_turn(actor);
    glFlush();
}

static void draw_large_texture(Actor *actor)
{
    static const Color texels[4096 * 2048];
    make_texture(GL_RGBA, 4096, 2048, texels);
    draw_and_flush(actor);
}

static void draw_new_state_and_flush(Actor *actor)
{
    glEnable(GL_ALPHA_TEST);
    glAlphaFunc(GL_GREATER, 0.5f);
    draw_and_flush(actor);
}

static void finish_and_keep_error(Actor *actor)
{
    glFinish();
}

/* The second context has drawing under way when the first fails, and is the first to ask for errors. */
static void expect_error_in_first_only(const char *refused, void (*failing_step)(Actor *actor))
{
    use_profile("discrete");
    actor_start(&first, NULL);
    actor_start(&second, NULL);
    actor_do(&first, draw_every_turn);
    actor_do(&first, finish);
    actor_do(&second, draw_every_turn);

    faults_refuse(refused);
    actor_do(&first, failing_step);
    actor_do(&first, finish_and_keep_error);
    faults_refuse(NULL);

    actor_do(&second, finish);
    assert_int_equal(second.error, GL_NO_ERROR);
    actor_do(&second, look);
    assert_int_equal(second.error, GL_NO_ERROR);
    expect_every_turn(&second.picture);
    actor_do(&first, finish);
    assert_int_equal(first.error, GL_OUT_OF_MEMORY);
}

TEST(a_failed_submission_is_an_error_only_in_its_context)
{
    expect_error_in_first_only("vkQueueSubmit", draw_and_flush);
}

TEST(a_failed_command_buffer_is_an_error_only_in_its_context)
{
    expect_error_in_first_only("vkEndCommandBuffer", draw_and_flush);
}

TEST(a_failed_allocation_is_an_error_only_in_its_context)
{
    expect_error_in_first_only("vkAllocateMemory", draw_large_texture);
}

TEST(a_failed_pipeline_is_an_error_only_in_its_context)
{
    expect_error_in_first_only("vkCreateGraphicsPipelines", draw_new_state_and_flush);
}
