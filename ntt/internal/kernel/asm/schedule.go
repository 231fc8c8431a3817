package main

// The steps are written one after another, and each is a long chain of dependent
// instructions. Processors cannot look far enough ahead to overlap such chains,
// so this pass interleaves them. It simulates a core with two multipliers and two
// adders, and in each cycle issues the earliest instructions that are ready. It
// moves an instruction up only if the rest, in their written order, still fit in
// the registers.
//
// Memory operands with different registers are taken not to overlap.

import (
	"fmt"
	"slices"
	"strings"

	"github.com/mmcloughlin/avo/ir"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/pass"
	"github.com/mmcloughlin/avo/reg"
)

type unit int

const (
	free unit = iota // loads and copies, which are issued with their first user
	multiplier
	adder
	storer
	units
)

// timing returns the unit of an instruction and its latency in cycles.
func timing(i *ir.Instruction) (unit, int) {
	is := func(prefixes ...string) bool {
		return slices.ContainsFunc(prefixes, func(p string) bool { return strings.HasPrefix(i.Opcode, p) })
	}
	switch {
	case operand.IsMem(i.Outputs[0]):
		return storer, 8
	case is("VMOV", "VBROADCAST", "VPXOR"):
		return free, 0
	case is("VF", "VPMADD"):
		return multiplier, 4
	case is("VMUL"):
		return multiplier, 3
	case is("VADD", "VSUB", "VROUND", "VRNDSCALE"):
		return adder, 3
	}
	return adder, 2
}

// registersFor returns how many vector registers a function may use.
func registersFor(fn *ir.Function) int {
	switch {
	case strings.Contains(fn.Name, "AVX512"):
		return 32
	case strings.HasSuffix(fn.Name, "NEON"):
		return spareVector
	}
	return 16
}

// schedule reorders each run of vector instructions in fn.
func schedule(fn *ir.Function) error {
	for _, analyse := range []pass.FunctionPass{pass.LabelTarget, pass.CFG, pass.Liveness} {
		if err := analyse(fn); err != nil {
			return err
		}
	}
	for at := 0; at < len(fn.Nodes); at++ {
		run := vectorRun(fn.Nodes[at:])
		if len(run) > 0 {
			for _, i := range newRegion(run, registersFor(fn)).order() {
				fn.Nodes[at] = i
				at++
			}
		}
	}
	for _, i := range fn.Instructions() {
		i.Pred, i.Succ = nil, nil
	}
	return nil
}

func vectorRun(nodes []ir.Node) (run []*ir.Instruction) {
	for _, node := range nodes {
		i, ok := node.(*ir.Instruction)
		if !ok || i.Opcode[0] != 'V' || len(i.Outputs) == 0 {
			break
		}
		run = append(run, i)
	}
	return run
}

// checkRegisters fails if a routine was given a register that it may not use.
func checkRegisters(fn *ir.Function) error {
	for _, i := range fn.Instructions() {
		for _, r := range i.Registers() {
			if r.Kind() == reg.KindVector && int(r.ID().Index()) >= registersFor(fn) {
				return fmt.Errorf("%s needs more than %d vector registers", fn.Name, registersFor(fn))
			}
		}
	}
	return nil
}

// task is an instruction to place.
type task struct {
	*ir.Instruction
	reads, writes []reg.ID // vector registers
	after         []*task
	issued        bool
	done          int // the cycle of its result
}

type region struct {
	tasks     []*task
	liveOut   []reg.ID
	registers int
}

func vectorIDs(registers []reg.Register) (ids []reg.ID) {
	for _, r := range registers {
		if r.Kind() == reg.KindVector {
			ids = append(ids, r.ID())
		}
	}
	return ids
}

func newRegion(run []*ir.Instruction, registers int) *region {
	r := &region{registers: registers}
	for id := range run[len(run)-1].LiveOut.OfKind(reg.KindVector) {
		r.liveOut = append(r.liveOut, id)
	}
	for _, i := range run {
		t := &task{Instruction: i, reads: vectorIDs(i.InputRegisters()), writes: vectorIDs(i.OutputRegisters())}
		for _, earlier := range r.tasks {
			if earlier.clobbers(t) || t.clobbers(earlier) {
				t.after = append(t.after, earlier)
			}
		}
		r.tasks = append(r.tasks, t)
	}
	return r
}

// clobbers reports whether t writes anything that u reads or writes.
func (t *task) clobbers(u *task) bool {
	target, isStore := t.Outputs[0].(operand.Mem)
	if !isStore {
		return slices.Contains(u.reads, t.writes[0]) || slices.Contains(u.writes, t.writes[0])
	}
	size := int(t.Inputs[0].(reg.Register).Size())
	return slices.ContainsFunc(u.Operands, func(op operand.Op) bool {
		m, ok := op.(operand.Mem)
		distance := m.Disp - target.Disp
		return ok && m.Offset(-distance) == target && -size < distance && distance < size
	})
}

// bundle returns t after the free instructions that it needs, or nil if something
// else that it needs is not ready in the given cycle.
func (t *task) bundle(cycle int) []*task {
	var bundle []*task
	for _, earlier := range t.after {
		u, _ := timing(earlier.Instruction)
		switch {
		case earlier.issued && (earlier.done <= cycle || !earlier.clobbers(t)):
		case earlier.issued || u != free:
			return nil
		default:
			needed := earlier.bundle(cycle)
			if needed == nil {
				return nil
			}
			bundle = slices.DeleteFunc(bundle, func(b *task) bool { return slices.Contains(needed, b) })
			bundle = append(needed, bundle...)
		}
	}
	return append(bundle, t)
}

// fits reports whether there are enough registers to issue first and then the rest.
func (r *region) fits(first []*task) bool {
	sequence := slices.Clone(first)
	for _, t := range r.tasks {
		if !t.issued && !slices.Contains(first, t) {
			sequence = append(sequence, t)
		}
	}
	live := slices.Clone(r.liveOut)
	for _, t := range slices.Backward(sequence) {
		live = slices.DeleteFunc(live, func(id reg.ID) bool { return slices.Contains(t.writes, id) })
		for _, id := range t.reads {
			if !slices.Contains(live, id) {
				live = append(live, id)
			}
		}
		if len(live) > r.registers {
			return false
		}
	}
	return true
}

func (r *region) order() (order []*ir.Instruction) {
	const stalled = 20 // cycles, longer than any latency
	issue := func(tasks []*task, cycle int) {
		for _, t := range tasks {
			_, latency := timing(t.Instruction)
			t.issued, t.done, order = true, cycle+latency, append(order, t.Instruction)
		}
	}
	for cycle, last := 0, 0; len(order) < len(r.tasks); cycle++ {
		spare := [units]int{multiplier: 2, adder: 2, storer: 1}
		for _, t := range r.tasks {
			u, _ := timing(t.Instruction)
			if t.issued || spare[u] == 0 {
				continue
			}
			if bundle := t.bundle(cycle); bundle != nil && r.fits(bundle) {
				issue(bundle, cycle)
				spare[u], last = spare[u]-1, cycle
			}
		}
		if next := slices.IndexFunc(r.tasks, func(t *task) bool { return !t.issued }); next >= 0 && cycle > last+stalled {
			issue(r.tasks[next:next+1], cycle)
			last = cycle
		}
	}
	return order
}
