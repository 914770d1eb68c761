/* Threads that share textures, lists and buffers. TSan runs this too. */
#include <pthread.h>

#include "device/context.h"

enum { THREADS = 3, ROUNDS = 40, SHARED = 1 };

static const GLfloat square[] = {0, 0, SIZE, 0, SIZE, SIZE, 0, SIZE};

typedef struct Worker {
    pthread_t thread;
    PumiceContext *context;
    Color color;
    int wrong;
} Worker;

static void use_shared_objects(void)
{
    glBindTexture(GL_TEXTURE_2D, SHARED);
    glBindBuffer(GL_ARRAY_BUFFER, SHARED);
    glInterleavedArrays(GL_V2F, 0, NULL);
    glDrawArrays(GL_QUADS, 0, 4);
    glCallList(SHARED);
}

static void *work(void *argument)
{
    Worker *worker = argument;
    worker->wrong = !pumice_make_current(worker->context);
    project_to_pixels();
    for (int round = 0; round < ROUNDS; round++) {
        GLuint buffer;
        const GLuint texture = make_texture(GL_RGBA, 1, 1, &worker->color), list = glGenLists(1);
        glGenBuffers(1, &buffer);
        glBindBuffer(GL_ARRAY_BUFFER, buffer);
        glBufferData(GL_ARRAY_BUFFER, sizeof square, square, GL_STREAM_DRAW);
        glNewList(list, GL_COMPILE_AND_EXECUTE);
        draw_square(0, 0, SIZE);
        glEndList();
        worker->wrong += read_pixel(9, 9) != worker->color;

        use_shared_objects();
        worker->wrong += read_pixel(9, 9) != YELLOW;
        glNewList(SHARED, GL_COMPILE);
        for (int i = 0; i < 16; i++)
            draw_square((float)i, 0, 1);
        glEndList();
        glDeleteTextures(1, &texture);
        glDeleteBuffers(1, &buffer);
        glDeleteLists(list, 1);
        worker->wrong += !pumice_swap(worker->context) + (glGetError() != GL_NO_ERROR);
    }
    pumice_destroy(worker->context);
    return NULL;
}

static void run_workers(void)
{
    Worker workers[THREADS] = {{.color = RED}, {.color = GREEN}, {.color = BLUE}};
    open_context();
    assert_int_equal(make_texture(GL_RGBA, 1, 1, (const Color[]){YELLOW}), SHARED);
    assert_int_equal(glGenLists(1), SHARED);
    glBindBuffer(GL_ARRAY_BUFFER, SHARED);
    glBufferData(GL_ARRAY_BUFFER, sizeof square, square, GL_STATIC_DRAW);
    for (int i = 0; i < THREADS; i++) {
        workers[i].context = pumice_create(&(PumiceConfig){.width = SIZE, .height = SIZE, .share = context});
        assert_true(workers[i].context && (i || pumice_attach(workers[i].context, &phone_window)));
    }
    for (int i = 0; i < THREADS; i++)
        assert_int_equal(pthread_create(&workers[i].thread, NULL, work, &workers[i]), 0);
    for (int i = 0; i < THREADS; i++)
        pthread_join(workers[i].thread, NULL);
    for (int i = 0; i < THREADS; i++)
        assert_int_equal(workers[i].wrong, 0);
}

TEST(threads_make_use_and_delete_objects_in_one_share_group)
{
    run_workers();
}

TEST_ON_GPUS(threads_share_objects_while_work_runs_late)
{
    run_workers();
}
