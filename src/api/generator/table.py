"""What gl.xml does not say about commands. Each is named as its function is, without `gl_`."""

import re

# Run at once even while a list is compiled (section 5.4).
NOT_LISTED = re.compile(
    r"get|(get|is|gen|delete|are)_.*|.*_pointer(_ext)?|.*_client_(state|attrib|texture)|client_active_texture"
    r"|new_list|end_list|feedback_buffer|select_buffer|render_mode|interleaved_arrays|(un)?lock_arrays"
    r"|read_pixels|pixel_store|flush|finish|bind_buffer|buffer_(sub_)?data|(un)?map_buffer"
    r"|(map|flush_mapped)_buffer_range|bind_vertex_array|bind_(frame|render)buffer|renderbuffer_storage.*"
    r"|framebuffer_.*|check_framebuffer_status|generate_mipmap|.*_marker")

# Allowed between glBegin and glEnd (section 2.6.3).
INSIDE_BEGIN = {"vertex", "attribute", "multi_tex_coord", "material", "array_element", "end", "call_list",
                "call_lists", "eval_coord1", "eval_coord2", "eval_point1", "eval_point2"}

# May follow glArrayElement without turning the elements so far into vertices.
KEEP_ELEMENTS = {"array_element", "end"}

# Defined in gl/draw/immediate.h. They raise no error, so their entry points need not say who they are.
INLINE = {"vertex", "attribute", "array_element"}

# Recorded by a hand-written gl_record_NAME, which stores other commands or a form of its own.
RECORDED_BY_HAND = {"array_element", "draw_arrays", "draw_elements", "draw_range_elements", "multi_draw_arrays",
                    "multi_draw_elements", "multi_tex_coord", "map1", "map2"}

# Have a list command of their own all the same, which the hand-written recorder stores.
REPLAYED_AS_GIVEN = {"map1", "map2"}

# Run at once when the target is a proxy.
PROXIES = {"tex_image_1d", "tex_image_2d", "tex_image_3d", "compressed_tex_image_1d", "compressed_tex_image_2d",
           "compressed_tex_image_3d", "color_table"}

# Images that a list copies: dimensions, width, height, depth, format and type of the last argument.
IMAGES = {
    "bitmap": "2, width, height, 1, GL_COLOR_INDEX, GL_BITMAP",
    "polygon_stipple": "2, 32, 32, 1, GL_COLOR_INDEX, GL_BITMAP",
    "draw_pixels": "2, width, height, 1, format, type",
    "color_table": "1, width, 1, 1, format, type",
    "color_sub_table": "1, count, 1, 1, format, type",
    "tex_image_1d": "1, width, 1, 1, format, type",
    "tex_image_2d": "2, width, height, 1, format, type",
    "tex_image_3d": "3, width, height, depth, format, type",
    "tex_sub_image_1d": "1, width, 1, 1, format, type",
    "tex_sub_image_2d": "2, width, height, 1, format, type",
    "tex_sub_image_3d": "3, width, height, depth, format, type",
}

# Arrays that a list copies: for each argument, the count and the size of an item.
ARRAYS = {
    "call_lists": {"lists": "n, list_name_bytes(type)"},
    "pixel_map": {"values": "mapsize <= MAX_PIXEL_MAP_SIZE ? mapsize : 0, component_bytes(type)"},
    "prioritize_textures": {"textures": "n, sizeof(GLuint)", "priorities": "n, sizeof(GLfloat)"},
    **{f"compressed_tex{part}_image_{n}d": {"data": "imageSize, 1"} for part in ("", "_sub") for n in (1, 2, 3)},
}

# Those of them whose array may lie in a pixel buffer object, as images may.
UNPACKED_ARRAYS = {"pixel_map", *(name for name in ARRAYS if name.startswith("compressed_"))}

# Extension commands that differ from the core's command of the same name.
KEEP_SUFFIX = {"glPolygonOffsetEXT", "glVertexPointerEXT", "glNormalPointerEXT", "glColorPointerEXT",
               "glIndexPointerEXT", "glTexCoordPointerEXT", "glEdgeFlagPointerEXT",
               "glStencilFuncSeparateATI"}

# Current values: the attribute, and whether integers are normalised.
ATTRIBUTES = {
    "Color": ("ATTRIB_COLOR", True),
    "SecondaryColor": ("ATTRIB_SECONDARY", True),
    "Normal": ("ATTRIB_NORMAL", True),
    "TexCoord": ("ATTRIB_TEXCOORD", False),
    "FogCoord": ("ATTRIB_FOG", False),
    "Index": ("ATTRIB_INDEX", False),
    "EdgeFlag": ("ATTRIB_EDGE_FLAG", False),
}
