/* A NativeActivity that spins a triangle. One thread draws; the activity's callbacks hand it the window. The
 * context, and the list in it, outlive every window. */
#include <android/native_activity.h>
#include <pthread.h>
#include <pumice/gl.h>
#include <pumice/pumice.h>
#include <stdlib.h>

typedef struct Sample {
    pthread_t thread;
    pthread_mutex_t lock;
    pthread_cond_t changed;
    ANativeWindow *wanted, *held;
    bool ending;
} Sample;

static void compile_triangle(void)
{
    static const GLfloat corners[] = {1, 0, 0, -0.7f, -0.4f, 0, 0, 1, 0, 0.7f, -0.4f, 0, 0, 0, 1, 0, 0.8f, 0};
    glInterleavedArrays(GL_C3F_V3F, 0, corners);
    glNewList(1, GL_COMPILE);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    glEndList();
}

static bool draw(PumiceContext *context, unsigned frame)
{
    uint32_t width, height;
    pumice_get_size(context, &width, &height);
    glViewport(0, 0, (GLsizei)width, (GLsizei)height);
    glClear(GL_COLOR_BUFFER_BIT);
    glLoadIdentity();
    glScalef(width > height ? (float)height / (float)width : 1,
             height > width ? (float)width / (float)height : 1, 1);
    glRotatef((float)(frame % 360), 0, 0, 1);
    glCallList(1);
    return pumice_swap(context);
}

static void *run(void *argument)
{
    Sample *sample = argument;
    PumiceContext *context = pumice_create(NULL);
    bool showing = false;
    if (context && pumice_make_current(context))
        compile_triangle();

    pthread_mutex_lock(&sample->lock);
    for (unsigned frame = 0; !sample->ending; frame++) {
        if (sample->held != sample->wanted) {
            sample->held = sample->wanted;
            if (context)
                pumice_detach(context);
            showing = context && sample->held &&
                      pumice_attach(
                          context, &(PumiceWindow){PUMICE_WINDOW_ANDROID, .handle = (uintptr_t)sample->held});
            pthread_cond_broadcast(&sample->changed);
        } else if (showing) {
            pthread_mutex_unlock(&sample->lock);
            showing = draw(context, frame);
            pthread_mutex_lock(&sample->lock);
        } else {
            pthread_cond_wait(&sample->changed, &sample->lock);
        }
    }
    pthread_mutex_unlock(&sample->lock);
    pumice_destroy(context);
    return NULL;
}

/* A window may not be used once its callback of destruction has returned, so this waits for the thread. */
static void hand_over(ANativeActivity *activity, ANativeWindow *window)
{
    Sample *sample = activity->instance;
    pthread_mutex_lock(&sample->lock);
    sample->wanted = window;
    pthread_cond_broadcast(&sample->changed);
    while (sample->held != window)
        pthread_cond_wait(&sample->changed, &sample->lock);
    pthread_mutex_unlock(&sample->lock);
}

static void take_back(ANativeActivity *activity, ANativeWindow *window)
{
    (void)window;
    hand_over(activity, NULL);
}

static void end(ANativeActivity *activity)
{
    Sample *sample = activity->instance;
    pthread_mutex_lock(&sample->lock);
    sample->ending = true;
    pthread_cond_broadcast(&sample->changed);
    pthread_mutex_unlock(&sample->lock);
    pthread_join(sample->thread, NULL);
    free(sample);
}

JNIEXPORT void ANativeActivity_onCreate(ANativeActivity *activity, void *saved, size_t saved_size)
{
    (void)saved, (void)saved_size;
    Sample *sample = activity->instance = malloc(sizeof *sample);
    if (sample)
        *sample = (Sample){.lock = PTHREAD_MUTEX_INITIALIZER, .changed = PTHREAD_COND_INITIALIZER};
    pumice_set_cache_dir(activity->internalDataPath);
    if (!sample || pthread_create(&sample->thread, NULL, run, sample) != 0) {
        free(sample);
        ANativeActivity_finish(activity);
        return;
    }
    activity->callbacks->onNativeWindowCreated = hand_over;
    activity->callbacks->onNativeWindowDestroyed = take_back;
    activity->callbacks->onDestroy = end;
}
