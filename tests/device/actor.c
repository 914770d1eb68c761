#include "device/actor.h"

#include <time.h>

static void *take_steps(void *argument)
{
    Actor *actor = argument;
    pumice_make_current(actor->context);
    project_to_pixels();
    while (!sem_wait(&actor->told) && actor->step) {
        actor->step(actor);
        sem_post(&actor->done);
    }
    pumice_destroy(actor->context);
    return NULL;
}

void actor_start(Actor *actor, PumiceContext *share)
{
    *actor = (Actor){
        .context =
            pumice_create(&(PumiceConfig){.alpha_bits = 8, .width = SIZE, .height = SIZE, .share = share}),
    };
    assert_non_null(actor->context);
    sem_init(&actor->told, 0, 0);
    sem_init(&actor->done, 0, 0);
    assert_int_equal(pthread_create(&actor->thread, NULL, take_steps, actor), 0);
}

void actor_tell(Actor *actor, void (*step)(Actor *actor))
{
    actor->step = step;
    actor->busy = true;
    sem_post(&actor->told);
}

bool actor_wait(Actor *actor)
{
    struct timespec deadline;
    clock_gettime(CLOCK_REALTIME, &deadline);
    deadline.tv_sec += PATIENCE_SECONDS;
    if (actor->busy && !sem_timedwait(&actor->done, &deadline))
        actor->busy = false;
    return !actor->busy;
}

void actor_do(Actor *actor, void (*step)(Actor *actor))
{
    actor_tell(actor, step);
    expect(actor_wait(actor), "a thread is stuck");
}

void actor_stop(Actor *actor)
{
    if (!actor->context)
        return;
    expect(actor_wait(actor), "a thread is stuck");
    actor_tell(actor, NULL);
    pthread_join(actor->thread, NULL);
    sem_destroy(&actor->told);
    sem_destroy(&actor->done);
    *actor = (Actor){0};
}
