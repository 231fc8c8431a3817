package main

// avo knows only amd64. So the NEON routines are written in those of its instructions
// that arm64 has too, and this pass translates them once their registers are allocated.
// A register keeps its number. The others that arm64 has hold operands from memory, and
// addresses that it cannot form within an instruction.

import (
	"fmt"
	"math/bits"
	"slices"
	"strings"

	"github.com/mmcloughlin/avo/ir"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const (
	spareVector                  = 31
	spareWord, spareProduct      = "R16", "R17"
	firstAddress, spareAddresses = 19, 8
)

// text is an operand in the syntax of arm64.
type text string

func (t text) Asm() string { return string(t) }

type lowering struct {
	nodes     []ir.Node
	addresses []operand.Mem // what the registers from firstAddress on hold, in this run of instructions
}

func lower(fn *ir.Function) error {
	var l lowering
	for _, node := range fn.Nodes {
		i, ok := node.(*ir.Instruction)
		if !ok {
			l.nodes, l.addresses = append(l.nodes, node), nil
			continue
		}
		if !l.vector(i.Opcode, i.Operands) && !l.scalar(i.Opcode, i.Operands) {
			return fmt.Errorf("%s: %s has no translation", fn.Name, i.Opcode)
		}
		for _, r := range i.OutputRegisters() {
			if slices.ContainsFunc(l.addresses, func(m operand.Mem) bool { return m.Base.ID() == r.ID() || m.Index != nil && m.Index.ID() == r.ID() }) {
				l.addresses = nil
			}
		}
	}
	fn.Nodes, fn.ISA = l.nodes, nil
	return nil
}

func (l *lowering) emit(opcode string, operands ...string) {
	i := &ir.Instruction{Opcode: opcode}
	for _, op := range operands {
		i.Operands = append(i.Operands, text(op))
	}
	l.nodes = append(l.nodes, i)
}

func number(op operand.Op) int { return int(op.(reg.Register).ID().Index()) }

func word(op operand.Op) string { return numbered("R", number(op)) }

// place returns m as a register and an offset.
func (l *lowering) place(m operand.Mem) (base string, offset int) {
	switch {
	case m.Base == reg.StackPointer:
		return "RSP", m.Disp + 8 // past the link register
	case m.Index == nil && m.Base != reg.StaticBase:
		return word(m.Base), m.Disp
	}
	offset, m.Disp = m.Disp, 0
	if n := slices.Index(l.addresses, m); n >= 0 {
		return numbered("R", firstAddress+n), offset
	}
	if len(l.addresses) == spareAddresses {
		l.addresses = nil
	}
	base, l.addresses = numbered("R", firstAddress+len(l.addresses)), append(l.addresses, m)
	if m.Index == nil {
		l.emit("MOVD", "$"+m.Asm(), base)
	} else {
		l.emit("ADD", fmt.Sprint(word(m.Index), "<<", bits.TrailingZeros8(m.Scale)), word(m.Base), base)
	}
	return base, offset
}

func (l *lowering) memory(op operand.Op) string {
	if m := op.(operand.Mem); m.Base != reg.FramePointer {
		base, offset := l.place(m)
		return fmt.Sprintf("%d(%s)", offset, base)
	}
	return op.Asm()
}

// scalarSource returns a register that holds op, or a constant.
func (l *lowering) scalarSource(op operand.Op) string {
	switch {
	case operand.IsMem(op):
		l.emit("MOVD", l.memory(op), spareWord)
		return spareWord
	case operand.IsRegister(op):
		return word(op)
	case op == operand.U8(0):
		return "ZR"
	}
	return op.Asm()
}

func (l *lowering) scalar(opcode string, ops []operand.Op) bool {
	branches := map[string]string{"JL": "BLT", "JGE": "BGE", "JNZ": "BNE"}
	inPlace := map[string]string{
		"ADDQ": "ADDS", "ADCQ": "ADCS", "ANDQ": "AND", "ORQ": "ORR", "XORQ": "EOR", "SHLQ": "LSL", "SHRQ": "LSR",
	}
	switch {
	case opcode == "RET":
		l.emit("RET")
	case branches[opcode] != "":
		l.emit(branches[opcode], ops[0].Asm())
	case opcode == "SHRQ" && len(ops) == 3:
		l.emit("EXTR", ops[0].Asm(), word(ops[2]), word(ops[1]), word(ops[2]))
	case inPlace[opcode] != "":
		l.emit(inPlace[opcode], l.scalarSource(ops[0]), word(ops[1]), word(ops[1]))
	case opcode == "NEGQ":
		l.emit("NEG", word(ops[0]), word(ops[0]))
	case opcode == "CMPQ":
		l.emit("CMP", word(ops[1]), word(ops[0]))
	case opcode == "LEAQ":
		base, offset := l.place(ops[0].(operand.Mem))
		l.emit("ADD", numbered("$", offset), base, word(ops[1]))
	case opcode == "MOVQ" && operand.IsMem(ops[0]):
		l.emit("MOVD", l.memory(ops[0]), word(ops[1]))
	case opcode == "MOVQ" && operand.IsMem(ops[1]):
		l.emit("MOVD", word(ops[0]), l.memory(ops[1]))
	case opcode == "MOVQ":
		l.emit("MOVD", l.scalarSource(ops[0]), word(ops[1]))
	case opcode == "MULXQ":
		l.multiply(l.scalarSource(ops[0]), word(reg.RDX), word(ops[1]), word(ops[2]))
	case opcode == "PREFETCHT1":
		l.emit("PRFM", l.memory(ops[0]), "PLDL2KEEP")
	default:
		return false
	}
	return true
}

func (l *lowering) multiply(x, y, low, high string) {
	if high != x && high != y {
		l.emit("UMULH", x, y, high)
		l.emit("MUL", x, y, low)
		return
	}
	l.emit("MUL", x, y, spareProduct)
	l.emit("UMULH", x, y, high)
	l.emit("MOVD", spareProduct, low)
}

// The operands of both architectures are in the same order: the second source, the first, and the result.
var (
	// namedVectors gives the instructions that Go's assembler knows, with the shape of their registers.
	namedVectors = map[string][2]string{
		"VFMADD231PD": {"VFMLA", "D2"}, "VFNMADD231PD": {"VFMLS", "D2"},
		"VPADDQ": {"VADD", "D2"}, "VPSUBQ": {"VSUB", "D2"}, "VPSLLQ": {"VSHL", "D2"}, "VPSRLQ": {"VUSHR", "D2"},
		"VUNPCKLPD": {"VZIP1", "D2"}, "VUNPCKHPD": {"VZIP2", "D2"},
		"VANDPD": {"VAND", "B16"}, "VORPD": {"VORR", "B16"}, "VMOVAPD": {"VMOV", "B16"}, "VPSHUFB": {"VTBL", "B16"},
	}
	// encodedVectors gives those that it lacks: FADD, FSUB, FMUL and FRINTN, on two doubles.
	encodedVectors = map[string]encoding{
		"VADDPD": {0x4e60d400, "x + y"}, "VSUBPD": {0x4ee0d400, "x − y"},
		"VMULPD": {0x6e60dc00, "x·y"}, "VROUNDPD": {0x4e618800, "round(x)"},
	}
)

type encoding struct {
	bits    uint32
	formula string
}

// vectorSource returns the number of a register that holds op.
func (l *lowering) vectorSource(op operand.Op) int {
	if !operand.IsMem(op) {
		return number(op)
	}
	l.emit("FMOVQ", l.memory(op), numbered("F", spareVector))
	return spareVector
}

func (l *lowering) vector(opcode string, ops []operand.Op) bool {
	if strings.HasPrefix(opcode, "VPS") && ops[0] == operand.U8(0) { // a shift by nothing
		opcode, ops = "VMOVAPD", ops[1:]
	}
	switch {
	case opcode == "VZEROUPPER":
	case opcode == "VMOVUPD" && operand.IsMem(ops[0]):
		l.emit("FMOVQ", l.memory(ops[0]), numbered("F", number(ops[1])))
	case opcode == "VMOVUPD":
		l.emit("FMOVQ", numbered("F", number(ops[0])), l.memory(ops[1]))
	case opcode == "VMOVDDUP":
		l.emit("VDUP", l.scalarSource(ops[0]), fmt.Sprintf("V%d.D2", number(ops[1])))
	case encodedVectors[opcode].bits != 0:
		l.encode(encodedVectors[opcode], ops)
	case namedVectors[opcode][0] != "":
		l.name(namedVectors[opcode][0], namedVectors[opcode][1], ops)
	default:
		return false
	}
	return true
}

func (l *lowering) encode(e encoding, ops []operand.Op) {
	second := 0
	if _, isMode := ops[0].(operand.U8); !isMode { // of rounding, which is always to the nearest
		second = l.vectorSource(ops[0])
	}
	first, result := l.vectorSource(ops[1]), number(ops[2])
	formula := strings.NewReplacer("x", numbered("V", first), "y", numbered("V", second)).Replace(e.formula)
	l.emit("WORD", fmt.Sprintf("$%#x // V%d = %s", e.bits|uint32(second<<16|first<<5|result), result, formula))
}

func (l *lowering) name(opcode, shape string, ops []operand.Op) {
	operands := make([]string, len(ops))
	for n, op := range ops {
		if _, isCount := op.(operand.U8); isCount {
			operands[n] = op.Asm()
		} else {
			operands[n] = fmt.Sprintf("V%d.%s", l.vectorSource(op), shape)
		}
	}
	if opcode == "VTBL" {
		operands[1] = "[" + operands[1] + "]"
	}
	l.emit(opcode, operands...)
}
