package instance

import (
	"math"

	"github.com/ecosweep/ecosweep/internal/input/modeldiff"
	"github.com/ecosweep/ecosweep/internal/input/spreadsheet"
	"github.com/ecosweep/ecosweep/internal/input/studyfile"
	"github.com/ecosweep/ecosweep/models"
)

// noLimit is the size from which a bound is infinite, as it is in model files and to HiGHS.
const noLimit = 1e20

// applyPatches applies the overrides in order, and then the fixes, which see the final bounds.
func (in *Instance) applyPatches() error {
	for _, fix := range in.fixes {
		for _, j := range fix.variables {
			in.fix(j, fix.value)
		}
	}
	for _, i := range in.builder.order {
		if err := in.applyOverride(i); err != nil {
			return err
		}
	}
	// A value outside a variable's bounds makes the problem infeasible rather than moving them.
	for j, value := range in.fixed {
		variable := &in.Problem.Variables[j]
		variable.Lower, variable.Upper = max(variable.Lower, value), min(variable.Upper, value)
	}
	return nil
}

func (in *Instance) fix(variable int, value float64) {
	if in.fixed == nil {
		in.fixed = map[int]float64{}
	}
	in.fixed[variable] = value
}

func (in *Instance) applyOverride(i int) error {
	o, value := in.builder.overrides[i], in.values[i]
	if o.response != nil {
		return in.applyResponse(o, value, in.positions[i])
	}
	if len(in.numbers[i]) > 0 && !value.IsNumber {
		return o.needsNumber(value)
	}
	c := change{o.mode == studyfile.ModeSet, o.mode == studyfile.ModeScale, value.Number}
	for k, n := range in.numbers[i] {
		switch n.Part {
		case fixPart:
			in.fix(int(n.Index), value.Number)
		case rhsPart:
			c.ofRHS(&in.Problem.Rows[n.Index])
		case modeldiff.Lower, modeldiff.Upper:
			bound := n.In(in.Problem, 0)
			*bound = c.ofBound(*bound)
		default:
			coefficient := n.In(in.Problem, in.positions[i][k])
			*coefficient = c.of(*coefficient)
		}
	}
	for _, slot := range o.named {
		switch number := &in.named[slot]; {
		case c.sets:
			*number = value
		case !value.IsNumber:
			return o.needsNumber(value)
		case number.IsNumber:
			*number = spreadsheet.Number(c.of(number.Number))
		}
	}
	return nil
}

// change is a mode with its value. One that neither sets nor scales adds.
type change struct {
	sets, scales bool
	value        float64
}

func (c change) of(old float64) float64 {
	switch {
	case c.sets:
		return c.value
	case math.IsInf(old, 0): // no limit stays no limit
		return old
	case c.scales:
		return old * c.value
	}
	return old + c.value
}

func (c change) ofBound(old float64) float64 {
	bound := c.of(old)
	if math.Abs(bound) >= noLimit {
		return math.Copysign(math.Inf(1), bound)
	}
	return bound
}

// ofRHS moves the bound that is the row's right-hand side. A second bound keeps its distance.
func (c change) ofRHS(row *models.Row) {
	width := row.Upper - row.Lower
	if lowerIsRHS(row) {
		row.Lower = c.ofBound(row.Lower)
		if !math.IsInf(width, 0) {
			row.Upper = row.Lower + width
		}
		return
	}
	row.Upper = c.ofBound(row.Upper)
	if !math.IsInf(width, 0) {
		row.Lower = row.Upper - width
	}
}

func lowerIsRHS(row *models.Row) bool {
	return !math.IsInf(row.Lower, 0) && (row.LowerIsRHS || math.IsInf(row.Upper, 0))
}
