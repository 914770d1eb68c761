/* Three passes. The first goes forward, in the order in which SPIR-V lists blocks (dominators first), folding
 * integers and finding the blocks that can still be reached. The second goes backward and finds the values
 * that are still used. The third writes what is left. */
#include "spirv/specialise.h"

#include <stdlib.h>
#include <string.h>

#include "spirv/spirv.h"

typedef struct Id {
    uint32_t value; /* of a known scalar; of a block, the one successor that its branch has been folded to */
    bool known;     /* a scalar whose value is known */
    bool reachable; /* a block */
    bool visited;   /* a block that the first pass has come to */
    bool is_merge;  /* a block that a remaining construct names, reachable or not */
    bool removed;   /* a value, until the second pass finds it used */
    bool used;
    bool is_global; /* a variable outside the function */
} Id;

typedef struct Specialiser {
    const uint32_t *constants;
    Id *ids;
    uint32_t bound;
    const uint32_t **kept; /* the instructions outside dead blocks */
    size_t kept_count, function_start;
    uint32_t block; /* the one being read or written; 0 outside the function */
    uint32_t bool_type, frag_depth;
    uint32_t *out;
} Specialiser;

static SpirvOp opcode(const uint32_t *instruction)
{
    return (SpirvOp)(instruction[0] & 0xffff);
}

static uint32_t length(const uint32_t *instruction)
{
    return instruction[0] >> 16;
}

static bool is_control(SpirvOp op)
{
    return op >= OpLoopMerge && op <= OpUnreachable;
}

/* The result of an instruction that only computes one, or 0. */
static uint32_t pure_result(const uint32_t *instruction, bool in_function)
{
    const SpirvOp op = opcode(instruction);
    if (in_function)
        return is_control(op) || op == OpStore || op == OpFunction || op == OpFunctionEnd ? 0
                                                                                          : instruction[2];
    return op == OpUndef || op == OpVariable || (op >= OpConstantTrue && op <= OpSpecConstant)
               ? instruction[2]
               : 0;
}

/* First pass */

static void set_known(Id *id, uint32_t value)
{
    id->known = true;
    id->value = value;
}

static void copy_value(Id *to, const Id *from)
{
    if (from->known)
        set_known(to, from->value);
}

static void fold_binary(Id *result, SpirvOp op, const Id *left, const Id *right)
{
    if (op == OpLogicalAnd || op == OpLogicalOr) {
        const uint32_t decisive = op == OpLogicalOr;
        if ((left->known && left->value == decisive) || (right->known && right->value == decisive))
            set_known(result, decisive);
        else if (left->known && right->known)
            set_known(result, !decisive);
        return;
    }
    if (!left->known || !right->known)
        return;

    const uint32_t a = left->value, b = right->value;
    /* clang-format off */
    switch (op) {
    case OpIAdd:              set_known(result, a + b); break;
    case OpISub:              set_known(result, a - b); break;
    case OpIEqual:            set_known(result, a == b); break;
    case OpINotEqual:         set_known(result, a != b); break;
    case OpUGreaterThan:      set_known(result, a > b); break;
    case OpUGreaterThanEqual: set_known(result, a >= b); break;
    case OpULessThan:         set_known(result, a < b); break;
    case OpULessThanEqual:    set_known(result, a <= b); break;
    case OpShiftRightLogical: set_known(result, a >> b % 32); break;
    case OpShiftLeftLogical:  set_known(result, a << b % 32); break;
    case OpBitwiseOr:         set_known(result, a | b); break;
    case OpBitwiseAnd:        set_known(result, a & b); break;
    default: break;
    }
    /* clang-format on */
}

static bool edge_remains(const Specialiser *s, uint32_t from)
{
    const Id *block = &s->ids[from];
    return block->reachable && (!block->value || block->value == s->block);
}

static void fold_phi(Specialiser *s, const uint32_t *phi)
{
    const Id *common = NULL;
    bool agree = true;
    for (uint32_t i = 3; i < length(phi); i += 2) {
        Id *value = &s->ids[phi[i]];
        if (!s->ids[phi[i + 1]].visited || phi[i + 1] == s->block) {
            /* A loop's back edge: the second pass meets the value before it meets this use. */
            value->used = true;
            agree = false;
        } else if (edge_remains(s, phi[i + 1])) {
            agree = agree && value->known && (!common || common->value == value->value);
            common = value;
        }
    }
    if (agree && common)
        copy_value(&s->ids[phi[2]], common);
}

static void fold_value(Specialiser *s, const uint32_t *in)
{
    Id *ids = s->ids, *result = &ids[in[2]];
    const SpirvOp op = opcode(in);
    if (op == OpPhi)
        fold_phi(s, in);
    else if (op == OpCopyObject || op == OpBitcast)
        copy_value(result, &ids[in[3]]);
    else if (op == OpLogicalNot && ids[in[3]].known)
        set_known(result, !ids[in[3]].value);
    else if (op == OpSelect && ids[in[3]].known)
        copy_value(result, &ids[in[ids[in[3]].value ? 4 : 5]]);
    else if (op >= OpIAdd && op <= OpBitwiseAnd && length(in) == 5)
        fold_binary(result, op, &ids[in[3]], &ids[in[4]]);
}

/* The only target that a conditional branch or switch can take, or 0. */
static uint32_t decided_target(const Specialiser *s, const uint32_t *branch)
{
    const Id *selector = &s->ids[branch[1]];
    if (!selector->known)
        return 0;
    if (opcode(branch) == OpBranchConditional)
        return branch[selector->value ? 2 : 3];
    for (uint32_t i = 3; i < length(branch); i += 2)
        if (branch[i] == selector->value)
            return branch[i + 1];
    return branch[2];
}

static void follow_branch(Specialiser *s, const uint32_t *branch)
{
    const bool is_switch = opcode(branch) == OpSwitch;
    const uint32_t target = decided_target(s, branch);
    s->ids[s->block].value = target;
    if (target)
        s->ids[target].reachable = true;
    for (uint32_t i = 2; !target && i < length(branch); i += is_switch ? 2 : 1)
        s->ids[branch[i]].reachable = true;

    /* A decided `if` is a construct no more. A switch stays one, since its cases may break out of it. */
    const uint32_t *merge = s->kept[s->kept_count - 1];
    if (opcode(merge) == OpSelectionMerge && target && !is_switch)
        s->kept_count--;
    else if (opcode(merge) == OpSelectionMerge)
        s->ids[merge[1]].is_merge = true;
}

static void read_code(Specialiser *s, const uint32_t *in)
{
    const SpirvOp op = opcode(in);
    if (op == OpBranch)
        s->ids[in[1]].reachable = true;
    else if (op == OpLoopMerge)
        s->ids[in[1]].is_merge = true;
    else if (op == OpBranchConditional || op == OpSwitch)
        follow_branch(s, in);
    else if (pure_result(in, true))
        fold_value(s, in);

    /* The interface follows from the blocks alone, so that the two stages agree on it. */
    const uint32_t pointer = op == OpStore ? in[1] : op == OpLoad || op == OpAccessChain ? in[3] : 0;
    if (s->ids[pointer].is_global)
        s->ids[pointer].used = true;
}

static void read_declaration(Specialiser *s, const uint32_t *in)
{
    const SpirvOp op = opcode(in);
    if (op == OpTypeBool)
        s->bool_type = in[1];
    else if (op == OpDecorate && in[2] == SPIRV_DECORATION_SPEC_ID)
        set_known(&s->ids[in[1]], s->constants[in[3]]);
    else if (op == OpDecorate && in[2] == SPIRV_DECORATION_BUILT_IN && in[3] == SPIRV_BUILT_IN_FRAG_DEPTH)
        s->frag_depth = in[1];
    else if (op == OpConstant)
        set_known(&s->ids[in[2]], in[3]);
    else if (op == OpConstantTrue || op == OpConstantFalse)
        set_known(&s->ids[in[2]], op == OpConstantTrue);
    else if (op == OpVariable)
        s->ids[in[2]].is_global = true;
}

static void fold_forward(Specialiser *s, const uint32_t *in, const uint32_t *end)
{
    for (; in < end; in += length(in)) {
        const SpirvOp op = opcode(in);
        if (op == OpFunction)
            s->function_start = s->kept_count;
        if (op == OpLabel) {
            s->ids[in[1]].reachable |= !s->block;
            s->ids[in[1]].visited = true;
            s->block = in[1];
        }
        s->ids[pure_result(in, s->block)].removed = true;

        const Id *block = &s->ids[s->block];
        if (!s->block)
            read_declaration(s, in);
        else if (block->reachable)
            read_code(s, in);
        if (!s->block || block->reachable || op == OpFunctionEnd || (op == OpLabel && block->is_merge))
            s->kept[s->kept_count++] = in;
    }
}

/* Second pass */

/* A literal is taken for an id too, which at worst keeps a value that the driver will drop. */
static void mark_used(Specialiser *s, uint32_t word)
{
    if (word < s->bound && !s->ids[word].is_global)
        s->ids[word].used = true;
}

static bool is_annotation(SpirvOp op)
{
    return op == OpName || op == OpMemberName || op == OpDecorate || op == OpMemberDecorate ||
           op == OpEntryPoint;
}

static void mark_backward(Specialiser *s)
{
    for (size_t i = s->kept_count; i--;) {
        const uint32_t *in = s->kept[i];
        const uint32_t result = pure_result(in, i > s->function_start);
        if (is_annotation(opcode(in)) || (result && !s->ids[result].used))
            continue;
        s->ids[result].removed = false;
        for (uint32_t word = result ? 3 : 1; !s->ids[result].known && word < length(in); word++)
            mark_used(s, in[word]);
    }
}

/* Third pass */

static bool remains(const Specialiser *s, uint32_t id)
{
    return !s->ids[id].removed;
}

static void emit(Specialiser *s, SpirvOp op, const uint32_t *operands, uint32_t count)
{
    *s->out++ = (count + 1) << 16 | op;
    for (uint32_t i = 0; i < count; i++)
        *s->out++ = operands[i];
}

/* Adds an operand to the instruction last emitted, which starts at `start`. */
static void extend(Specialiser *s, uint32_t *start, uint32_t operand)
{
    *start += 1 << 16;
    *s->out++ = operand;
}

static void emit_unchanged(Specialiser *s, const uint32_t *in)
{
    emit(s, opcode(in), in + 1, length(in) - 1);
}

static void emit_constant(Specialiser *s, uint32_t type, uint32_t id)
{
    const uint32_t operands[] = {type, id, s->ids[id].value};
    if (type == s->bool_type)
        emit(s, operands[2] ? OpConstantTrue : OpConstantFalse, operands, 2);
    else
        emit(s, OpConstant, operands, 3);
}

static void emit_entry_point(Specialiser *s, const uint32_t *in)
{
    uint32_t name_end = 3;
    while (in[name_end] >> 24)
        name_end++;

    uint32_t *start = s->out;
    emit(s, OpEntryPoint, in + 1, name_end);
    for (uint32_t i = name_end + 1; i < length(in); i++)
        if (remains(s, in[i]))
            extend(s, start, in[i]);
}

static void emit_declaration(Specialiser *s, const uint32_t *in)
{
    const SpirvOp op = opcode(in);
    const uint32_t result = pure_result(in, false);
    if (result && !remains(s, result))
        return;
    if ((op == OpName || op == OpDecorate) && (!remains(s, in[1]) || s->ids[in[1]].known))
        return;
    if (op == OpExecutionMode && in[2] == SPIRV_MODE_DEPTH_REPLACING && !remains(s, s->frag_depth))
        return;

    if (op == OpEntryPoint)
        emit_entry_point(s, in);
    else if (op == OpSpecConstant)
        emit_constant(s, in[1], result);
    else
        emit_unchanged(s, in);
}

static void emit_phi(Specialiser *s, const uint32_t *phi)
{
    uint32_t *start = s->out;
    emit(s, OpPhi, phi + 1, 2);
    for (uint32_t i = 3; i < length(phi); i += 2) {
        if (edge_remains(s, phi[i + 1])) {
            extend(s, start, phi[i]);
            extend(s, start, phi[i + 1]);
        }
    }
}

static void emit_code(Specialiser *s, const uint32_t *in)
{
    const SpirvOp op = opcode(in);
    const uint32_t result = pure_result(in, true);
    if (result && (!remains(s, result) || s->ids[result].known))
        return;
    if (op == OpLabel)
        s->block = in[1];

    const Id *block = &s->ids[s->block];
    if (op == OpPhi)
        emit_phi(s, in);
    else if (op == OpBranchConditional && block->value)
        emit(s, OpBranch, &block->value, 1);
    else if (op == OpSwitch && block->value)
        emit(s, OpSwitch, (uint32_t[]){in[1], block->value}, 2);
    else
        emit_unchanged(s, in);

    if (op == OpLabel && !block->reachable)
        emit(s, OpUnreachable, NULL, 0);
}

static void emit_module(Specialiser *s)
{
    for (size_t i = 0; i < s->function_start; i++)
        emit_declaration(s, s->kept[i]);

    /* A folded value keeps its id, and becomes a constant ahead of the function. */
    for (size_t i = s->function_start; i < s->kept_count; i++) {
        const uint32_t result = pure_result(s->kept[i], true);
        if (result && s->ids[result].known && remains(s, result))
            emit_constant(s, s->kept[i][1], result);
    }
    for (size_t i = s->function_start; i < s->kept_count; i++)
        emit_code(s, s->kept[i]);
}

bool spirv_specialise(const uint32_t *module, size_t words, const uint32_t *constants, Bytes *out)
{
    Specialiser s = {.constants = constants, .bound = module[SPIRV_HEADER_BOUND]};
    s.ids = calloc(s.bound, sizeof *s.ids);
    s.kept = malloc(words * sizeof *s.kept);

    /* Nothing that is written is longer than what it replaces. */
    uint32_t *start = s.ids && s.kept ? bytes_scratch(out, words, sizeof *start) : NULL;
    if (start) {
        fold_forward(&s, module + SPIRV_HEADER_WORDS, module + words);
        mark_backward(&s);

        memcpy(start, module, SPIRV_HEADER_WORDS * sizeof *start);
        s.out = start + SPIRV_HEADER_WORDS;
        emit_module(&s);
        out->size = (size_t)(s.out - start) * sizeof *start;
    }
    free(s.ids);
    free(s.kept);
    return start;
}
