// Faces and their vertices, read from storage buffers. The CPU has checked that every element lies within them.

#define DECLARE_STORAGE(n) \
    layout(set = SET_TEXTURES, binding = BINDING_STORAGE + n) readonly buffer Storage##n { uint words##n[]; };
DECLARE_STORAGE(0)
DECLARE_STORAGE(1)
DECLARE_STORAGE(2)
DECLARE_STORAGE(3)

// The word that holds a byte. Choosing a buffer by a variable index would take an optional feature.
uint stored_word(uint number, uint byte)
{
    uint word;
    if (number == 1)
        word = words1[byte / 4];
    else if (number == 2)
        word = words2[byte / 4];
    else
        word = words3[byte / 4];
    return word;
}

float stored_component(uint type, uint number, uint first, uint component)
{
    if (type == STORED_BGRA8) {
        type = STORED_UNORM8;
        component = component < 3 ? 2 - component : 3;
    }
    uint bytes = type == STORED_FLOAT ? 4 : type == STORED_UNORM8 || type == STORED_SSCALED8 ? 1 : 2;
    uint byte = first + component * bytes, word = stored_word(number, byte);
    float value = uintBitsToFloat(word);
    if (type == STORED_UNORM8 || type == STORED_UNORM16)
        value = bitfieldExtract(word, int(byte % 4 * 8), int(8 * bytes)) / (bytes == 1 ? 255.0 : 65535.0);
    else if (type != STORED_FLOAT)
        value = bitfieldExtract(int(word), int(byte % 4 * 8), int(8 * bytes));
    return value;
}

vec4 stored_attribute(int attrib, uint number)
{
    uint format = key(KEY_FORMAT(attrib)), first = stored_at(attrib, number);
    vec4 value = vec4(0, 0, 0, 1);
    [[unroll]] for (uint i = 0; i < 4; i++)
        if (i <= (format & 3))
            value[i] = stored_component(format >> 2, key(KEY_BUFFER(attrib)), first, i);
    return value;
}

uint stored_element(uint place)
{
    uint bits = state.storage.elements.y, element = place;
    if (bits != 0) {
        uint byte = state.storage.elements.x + place * (bits / 8);
        element = words0[byte / 4] >> byte % 4 * 8 & ~0u >> 32 - bits;
    }
    return element;
}

// Gives the numbers of a face's vertices, and its word of FACE_* fields.
uint stored_face(uint index, out uvec4 vertices)
{
    uvec4 elements = state.storage.elements, pattern = state.storage.pattern;
    uvec4 places = index * elements.w + state.storage.corners;
    if (key(KEY_EXPANDS) == CORNERS_OF_POLYGON) {
        places.xy = (index & pattern.x) != 0 ? places.yx : places.xy;
        places.x = pattern.y != 0 ? 0 : places.x;
    }
    if (key(KEY_EXPANDS) == CORNERS_OF_LINE)
        places.y = places.y == elements.z ? 0 : places.y; // a loop closes

    vertices = uvec4(stored_element(places.x));
    if (key(KEY_EXPANDS) >= CORNERS_OF_LINE)
        vertices.yzw = uvec3(stored_element(places.y));
    if (key(KEY_EXPANDS) == CORNERS_OF_POLYGON)
        vertices.zw = uvec2(stored_element(places.z), stored_element(places.w));

    uint word = pattern.w;
    if (key_is(KEY_FIRST_PROVOKES))
        word |= (index & pattern.x) << FIELD_SHIFT(FACE_FIRST);
    if (pattern.z != 0)
        word = words0[elements.x / 4 + index * FACE_WORDS + 4];
    return word;
}
