/* A textured knot over a coloured backdrop, each from one interleaved array. It is plain OpenGL 1.1 and GLX,
 * and knows nothing of Pumice. Any key ends it. */
#include <GL/glx.h>
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <time.h>

enum { ALONG = 240, AROUND = 24 };

typedef struct Point {
    GLfloat x, y, z;
} Point;

static struct {
    GLfloat s, t;
    Point normal, position;
} knot[ALONG + 1][AROUND + 1]; /* GL_T2F_N3F_V3F */

static GLushort quads[ALONG][AROUND][4];

static const struct {
    GLubyte color[4];
    GLfloat x, y;
} backdrop[] = {
    {{12, 16, 40, 255}, -1, -1},
    {{56, 24, 64, 255}, 1, -1},
    {{232, 132, 76, 255}, 1, 1},
    {{44, 84, 140, 255}, -1, 1},
}; /* GL_C4UB_V2F */

static Point sum(Point a, float a_weight, Point b, float b_weight)
{
    return (Point){a.x * a_weight + b.x * b_weight, a.y * a_weight + b.y * b_weight,
                   a.z * a_weight + b.z * b_weight};
}

static Point across(Point a, Point b)
{
    const Point c = {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
    return sum(c, 1 / sqrtf(c.x * c.x + c.y * c.y + c.z * c.z), c, 0);
}

static Point trefoil(float turn)
{
    const float angle = 2 * (float)M_PI * turn, radius = 2 + cosf(3 * angle);
    return (Point){radius * cosf(2 * angle), radius * sinf(2 * angle), sinf(3 * angle)};
}

static void build_knot(void)
{
    for (int i = 0; i <= ALONG; i++) {
        const Point centre = trefoil((float)i / ALONG),
                    ahead = sum(trefoil(((float)i + 0.1f) / ALONG), 1, centre, -1);
        const Point side = across(ahead, (Point){0, 0, 1}), up = across(ahead, side);
        for (int j = 0; j <= AROUND; j++) {
            const float angle = 2 * (float)M_PI * (float)j / AROUND;
            knot[i][j].s = 24.f * (float)i / ALONG;
            knot[i][j].t = 3.f * (float)j / AROUND;
            knot[i][j].normal = sum(side, cosf(angle), up, sinf(angle));
            knot[i][j].position = sum(centre, 1, knot[i][j].normal, 0.55f);
            for (int k = 0; k < 4 && i < ALONG && j < AROUND; k++)
                quads[i][j][k] = (GLushort)((i + k / 2) * (AROUND + 1) + j + (k == 1 || k == 2));
        }
    }
}

static void set_up(void)
{
    static const GLubyte checks[] = {245, 236, 220, 214, 96, 60, 214, 96, 60, 245, 236, 220};
    build_knot();
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 2, 2, 0, GL_RGB, GL_UNSIGNED_BYTE, checks);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    glLightfv(GL_LIGHT0, GL_POSITION, (const GLfloat[]){1, 2, 3, 0});
    glMaterialfv(GL_FRONT, GL_AMBIENT_AND_DIFFUSE, (const GLfloat[]){1, 1, 1, 1});
    glEnable(GL_LIGHT0);
}

static void draw(double aspect, double seconds)
{
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    glInterleavedArrays(GL_C4UB_V2F, 0, backdrop);
    glDrawArrays(GL_QUADS, 0, 4);

    glPushAttrib(GL_ENABLE_BIT);
    glEnable(GL_DEPTH_TEST);
    glEnable(GL_LIGHTING);
    glEnable(GL_TEXTURE_2D);
    glMatrixMode(GL_PROJECTION);
    glFrustum(-aspect, aspect, -1, 1, 3, 30);
    glMatrixMode(GL_MODELVIEW);
    glTranslated(0, 0, -12);
    glRotated(25 * sin(seconds), 1, 0.5, 0);
    glRotated(fmod(20 * seconds, 360), 0, 0, 1);
    glInterleavedArrays(GL_T2F_N3F_V3F, 0, knot);
    glDrawElements(GL_QUADS, ALONG * AROUND * 4, GL_UNSIGNED_SHORT, quads);
    glLoadIdentity();
    glMatrixMode(GL_PROJECTION);
    glLoadIdentity();
    glPopAttrib();
}

int main(void)
{
    int wanted[] = {GLX_RGBA, GLX_DOUBLEBUFFER, GLX_DEPTH_SIZE, 16, None}, width = 720, height = 450;
    Display *display = XOpenDisplay(NULL);
    XVisualInfo *visual = display ? glXChooseVisual(display, DefaultScreen(display), wanted) : NULL;
    GLXContext context = visual ? glXCreateContext(display, visual, NULL, True) : NULL;
    if (!context) {
        fputs(display ? "There is no OpenGL.\n" : "There is no X display.\n", stderr);
        return 1;
    }

    const Window root = DefaultRootWindow(display);
    XSetWindowAttributes attributes = {.colormap = XCreateColormap(display, root, visual->visual, AllocNone),
                                       .event_mask = StructureNotifyMask | KeyPressMask};
    const Window window =
        XCreateWindow(display, root, 0, 0, width, height, 0, visual->depth, InputOutput, visual->visual,
                      CWColormap | CWBorderPixel | CWEventMask, &attributes);
    Atom close_request = XInternAtom(display, "WM_DELETE_WINDOW", False);
    XSetWMProtocols(display, window, &close_request, 1);
    XStoreName(display, window, "Interleaved arrays");
    XMapWindow(display, window);
    glXMakeCurrent(display, window, context);
    set_up();

    for (bool open = true; open;) {
        for (XEvent event; XPending(display);) {
            XNextEvent(display, &event);
            open &= event.type != KeyPress && event.type != ClientMessage;
            if (event.type == ConfigureNotify)
                glViewport(0, 0, width = event.xconfigure.width, height = event.xconfigure.height);
        }
        struct timespec now;
        clock_gettime(CLOCK_MONOTONIC, &now);
        draw((double)width / height, (double)now.tv_sec + (double)now.tv_nsec / 1e9);
        glXSwapBuffers(display, window);
    }
    XFree(visual);
    XCloseDisplay(display);
    return 0;
}
