/* A thread with a context of its own, which takes steps when it is told to. A step must not fail the test
 * itself, since cmocka can do that only on the main thread. */
#pragma once

#include <pthread.h>
#include <semaphore.h>

#include "device/context.h"

typedef struct Actor {
    PumiceContext *context; /* of SIZE by SIZE, projected to pixels */
    pthread_t thread;
    sem_t told, done;
    void (*step)(struct Actor *actor);
    bool busy;
    Picture picture; /* these two are for steps to fill */
    GLenum error;
} Actor;

/* `share` may be NULL. */
void actor_start(Actor *actor, PumiceContext *share);

/* Starts a step, and returns at once. */
void actor_tell(Actor *actor, void (*step)(Actor *actor));

/* Whether the step has ended within PATIENCE_SECONDS. */
bool actor_wait(Actor *actor);

/* Both of those. Fails the test if the step does not end. */
void actor_do(Actor *actor, void (*step)(Actor *actor));

/* Ends the thread and destroys the context. Accepts an actor that is zeroed or stopped. */
void actor_stop(Actor *actor);
