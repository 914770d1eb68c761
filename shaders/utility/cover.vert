#version 450

// Six vertices that cover the viewport. When MAPPED, they show a source image upright, and then turned clockwise
// by a quarter for every eight in the first vertex's number.

#ifdef MAPPED
layout(location = 0) out vec2 coordinate;
#endif

void main()
{
    int corner = gl_VertexIndex & 7, turns = gl_VertexIndex >> 3;
    vec2 place = vec2(0x16 >> corner & 1, 0x34 >> corner & 1);
#ifdef MAPPED
    vec2 turned = (turns & 1) != 0 ? place.yx : vec2(place.x, 1 - place.y);
    coordinate = (turns & 2) != 0 ? 1 - turned : turned;
#endif
    gl_Position = vec4(2 * place - 1, 0, 1);
}
