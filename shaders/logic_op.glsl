// Logic operations (section 4.1.10), for devices that lack them.

vec4 apply_logic_op(uint truth_table, vec4 source, vec4 stored)
{
    uint s = packUnorm4x8(source), d = packUnorm4x8(stored);
    uvec4 minterms = uvec4(s & d, s & ~d, ~s & d, ~s & ~d) * (uvec4(truth_table) >> uvec4(0, 1, 2, 3) & 1);
    return unpackUnorm4x8(minterms.x | minterms.y | minterms.z | minterms.w);
}
