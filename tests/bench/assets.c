#include "bench/assets.h"

#include <math.h>
#include <string.h>

MeshVertex mesh[GRID * GRID];
GLushort mesh_indices[(GRID - 1) * (GRID - 1) * 6];
const TintVertex tile[6] = {{255, 0, 0, 255, 0, 0, 0}, {0, 255, 0, 255, 4, 0, 0},
                            {0, 0, 255, 255, 4, 4, 0}, {255, 0, 0, 255, 0, 0, 0},
                            {0, 0, 255, 255, 4, 4, 0}, {255, 255, 0, 255, 0, 4, 0}};
GLuint textures[TEXTURES], model, font;
GLubyte texels[64 * 64 * 4];

void quad(float x, float y, float side)
{
    glBegin(GL_QUADS);
    glTexCoord2f(0, 0), glVertex2f(x, y);
    glTexCoord2f(1, 0), glVertex2f(x + side, y);
    glTexCoord2f(1, 1), glVertex2f(x + side, y + side);
    glTexCoord2f(0, 1), glVertex2f(x, y + side);
    glEnd();
}

void paint_texels(int seed)
{
    for (int i = 0; i < 64 * 64; i++)
        memcpy(texels + 4 * i, (GLubyte[]){seed * 37, i % 64 * 4, i / 64 * 4, 200}, 4);
}

void build_assets(void)
{
    GLushort *index = mesh_indices;
    for (int i = 0; i < GRID * GRID; i++) {
        int x = i % GRID, y = i / GRID;
        float tilt = 0.6f * sinf(x * 0.2f);
        mesh[i] = (MeshVertex){(float)x / GRID, (float)y / GRID, sinf(tilt),    0,
                               cosf(tilt),      16 + x * 1.5f,   16 + y * 1.5f, 0};
        for (int k = 0; k < 6 && x < GRID - 1 && y < GRID - 1; k++)
            *index++ = i + (int[]){0, 1, GRID + 1, 0, GRID + 1, GRID}[k];
    }
    glGenTextures(TEXTURES, textures);
    for (int i = 0; i < TEXTURES; i++) {
        paint_texels(i);
        glBindTexture(GL_TEXTURE_2D, textures[i]);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 64, 64, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
    }
    glNewList(model = glGenLists(1), GL_COMPILE);
    for (int i = 0; i < 16; i++) {
        glNormal3f(sinf(i * 0.1f), 0, cosf(i * 0.1f));
        quad_at(cell(i, 4, 2), 2);
    }
    glEndList();
    font = glGenLists(GLYPHS);
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    for (int c = 0; c < GLYPHS; c++) {
        GLubyte rows[8];
        for (int r = 0; r < 8; r++)
            rows[r] = (c * 29 + r * 53) & 0x7e;
        glNewList(font + c, GL_COMPILE);
        glBitmap(8, 8, 0, 0, 8, 0, rows);
        glEndList();
    }
}

void lit(void)
{
    glEnable(GL_LIGHTING), glEnable(GL_LIGHT0);
}

const GLubyte *stripes(void)
{
    static GLubyte bytes[SIZE * SIZE * 4];
    if (!bytes[0])
        for (size_t i = 0; i < sizeof bytes; i++)
            bytes[i] = (GLubyte)(1 + (i / 64 + i / 8192) % 250);
    return bytes;
}
