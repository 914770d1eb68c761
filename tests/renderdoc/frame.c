/* Draws a frame off-screen and captures it as frame*.rdc. Each part stands under a marker that names it. */
#include <pumice/pumice.h>
#include <stdio.h>

#include "support/interleaved.h"

static void draw_formats(void)
{
    uint8_t data[4 * 60];
    glEnable(GL_LIGHTING);
    glEnable(GL_COLOR_MATERIAL);
    for (const Interleaving *row = interleavings; row < interleavings + COUNT(interleavings); row++) {
        write_corners(row, data, row->stride);
        glPushGroupMarkerEXT(0, row->name);
        glInterleavedArrays(row->format, 0, data);
        glDrawArrays(GL_QUADS, 0, 4);
        glPopGroupMarkerEXT();
    }
    glDisable(GL_LIGHTING);
}

static void draw_triangle(const char *name)
{
    glPushGroupMarkerEXT(0, name);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    glPopGroupMarkerEXT();
}

static void draw_separate_arrays(void)
{
    glInterleavedArrays(GL_V3F, 0, FLOATS(1, 2, -3, 4, 2, -5, 1, 6, -4));
    glColorPointer(4, GL_UNSIGNED_BYTE, 0, BYTES(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12));
    glEnableClientState(GL_COLOR_ARRAY);
    glMatrixMode(GL_PROJECTION);
    glLoadIdentity();
    glFrustum(-1, 1, -1, 1, 1, 9);
    glMatrixMode(GL_MODELVIEW);
    glTranslatef(0.5f, 0, -1);
    draw_triangle("separate");
    glLoadIdentity();
    project_to_pixels();

    glBindBuffer(GL_ARRAY_BUFFER, 3);
    glBufferData(GL_ARRAY_BUFFER, 24, FLOATS(0, 0, 1, 0, 0, 1), GL_STATIC_DRAW);
    glInterleavedArrays(GL_V2F, 0, NULL);
    draw_triangle("first");
    glEnable(GL_FOG);
    draw_triangle("fogged");
    glDisable(GL_FOG);
    glColor3f(0, 1, 1);
    draw_triangle("again");
}

static void draw_lists_and_squares(void)
{
    glNewList(12, GL_COMPILE);
    for (int i = 0; i < 16; i++)
        draw_square((float)i, 2, 1);
    glEndList();
    glPushGroupMarkerEXT(0, "listed");
    glCallList(12);
    glPopGroupMarkerEXT();

    glStringMarkerGREMEDY(0, "almost done");
    glPushGroupMarkerEXT(0, "merged");
    set_color(WHITE);
    for (int i = 0; i < 8; i++) {
        draw_square(0, 48, 8);
        glTranslatef(8, 0, 0);
    }
    glPopGroupMarkerEXT();
}

int main(void)
{
    char path[4096];
    PumiceContext *context = pumice_create(&(PumiceConfig){8, .width = SIZE, .height = SIZE});
    if (!context || !pumice_make_current(context) || !pumice_begin_capture(context, "./frame"))
        return 1;
    project_to_pixels();
    clear_to(BLACK);
    glBindTexture(GL_TEXTURE_2D, 7);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 2, 2, 0, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8,
                 (const Color[]){RED, GREEN, BLUE, WHITE});
    set_filters(GL_TEXTURE_2D, GL_NEAREST);
    glEnable(GL_TEXTURE_2D);
    draw_formats();
    draw_separate_arrays();
    draw_lists_and_squares();
    const bool saved = pumice_end_capture(context, path, sizeof path);
    pumice_destroy(context);
    return !saved || puts(path) < 0;
}
