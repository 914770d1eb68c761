/* glXUseXFont: each glyph is drawn by the server, read back, and compiled as a bitmap. */
#include <X11/Xutil.h>
#include <stdlib.h>

#include "winsys/glx/glx.h"

/* The system's header has declared GL's types already. */
EXPORT void pumice_glNewList(GLuint list, GLenum mode);
EXPORT void pumice_glEndList(void);
EXPORT void pumice_glBitmap(GLsizei, GLsizei, GLfloat, GLfloat, GLfloat, GLfloat, const GLubyte *);
EXPORT void pumice_glGetIntegerv(GLenum pname, GLint *data);
EXPORT void pumice_glPixelStorei(GLenum pname, GLint param);

static const XCharStruct *metrics_of(const XFontStruct *font, unsigned code)
{
    const unsigned columns = font->max_char_or_byte2 - font->min_char_or_byte2 + 1;
    const unsigned row = (font->max_byte1 ? code >> 8 : 0) - font->min_byte1;
    const unsigned column = (font->max_byte1 ? code & UINT8_MAX : code) - font->min_char_or_byte2;
    if (row > font->max_byte1 - font->min_byte1 || column >= columns)
        return NULL;
    return font->per_char ? &font->per_char[row * columns + column] : &font->max_bounds;
}

/* Rows of whole bytes, bottom first; or NULL. */
static GLubyte *read_glyph(Display *dpy, Font font, unsigned code, const XCharStruct *metrics, int width,
                           int height)
{
    const Pixmap pixmap = XCreatePixmap(dpy, DefaultRootWindow(dpy), (unsigned)width, (unsigned)height, 1);
    GC gc = XCreateGC(dpy, pixmap, GCFont | GCForeground, &(XGCValues){.font = font});
    XImage *image = NULL;
    if (gc) {
        XFillRectangle(dpy, pixmap, gc, 0, 0, (unsigned)width, (unsigned)height);
        XSetForeground(dpy, gc, 1);
        XDrawString16(dpy, pixmap, gc, -metrics->lbearing, metrics->ascent,
                      &(XChar2b){(uint8_t)(code >> 8), (uint8_t)code}, 1);
        image = XGetImage(dpy, pixmap, 0, 0, (unsigned)width, (unsigned)height, 1, XYPixmap);
        XFreeGC(dpy, gc);
    }
    XFreePixmap(dpy, pixmap);
    if (!image)
        return NULL;

    const int pitch = (width + 7) / 8;
    GLubyte *bits = calloc((size_t)pitch, (size_t)height);
    for (int y = 0; bits && y < height; y++)
        for (int x = 0; x < width; x++)
            bits[y * pitch + x / 8] |= XGetPixel(image, x, height - 1 - y) ? 0x80 >> x % 8 : 0;
    XDestroyImage(image);
    return bits;
}

static bool compile_glyph(Display *dpy, const XFontStruct *font, unsigned code, GLuint list)
{
    const XCharStruct *metrics = metrics_of(font, code);
    const int width = metrics ? MAX(metrics->rbearing - metrics->lbearing, 0) : 0;
    const int height = metrics ? MAX(metrics->ascent + metrics->descent, 0) : 0;
    GLubyte *bits = width && height ? read_glyph(dpy, font->fid, code, metrics, width, height) : NULL;
    const bool ok = bits || !width || !height;
    pumice_glNewList(list, GL_COMPILE);
    if (metrics)
        pumice_glBitmap(width, height, (GLfloat)-metrics->lbearing, metrics->descent, metrics->width, 0,
                        bits);
    pumice_glEndList();
    free(bits);
    return ok;
}

static void exchange_modes(GLint values[5])
{
    static const GLenum modes[] = {GL_UNPACK_ALIGNMENT, GL_UNPACK_LSB_FIRST, GL_UNPACK_ROW_LENGTH,
                                   GL_UNPACK_SKIP_ROWS, GL_UNPACK_SKIP_PIXELS};
    for (size_t i = 0; i < ARRAY_SIZE(modes); i++) {
        const GLint next = values[i];
        pumice_glGetIntegerv(modes[i], &values[i]);
        pumice_glPixelStorei(modes[i], next);
    }
}

void pumice_glXUseXFont(Font font, int first, int count, int list)
{
    const GlxDisplay *display = glx_current() ? glx_display(glx_current()->dpy) : NULL;
    if (!display)
        return;
    GLint open_list = 0, modes[5] = {1};
    pumice_glGetIntegerv(GL_LIST_INDEX, &open_list);
    XFontStruct *info = open_list ? NULL : XQueryFont(display->dpy, font);
    int error = open_list ? BAD_CONTEXT_STATE : info ? Success : BadFont;
    if (info) {
        exchange_modes(modes);
        for (unsigned i = 0; (int)i < count && !error; i++)
            error =
                compile_glyph(display->dpy, info, (unsigned)first + i, (GLuint)list + i) ? Success : BadAlloc;
        exchange_modes(modes);
        XFreeFontInfo(NULL, info, 1);
    }
    glx_report(display, error, REQUEST_USE_X_FONT, font);
}
