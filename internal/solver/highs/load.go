package highs

import (
	"errors"
	"slices"

	"github.com/ecosweep/ecosweep/internal/solver/lp"
)

// mostCoefficientChanges is the number of changed coefficients above which it is quicker to load the
// whole model again: HiGHS moves its matrix for each one that appears or vanishes.
const mostCoefficientChanges = 200

// Load makes m the instance's model. It applies only what differs from the model before, so that an
// LP keeps its basis.
func (h *Instance) Load(m *lp.Model) error {
	var err error
	if h.loaded && slices.Equal(m.Integer, h.model.Integer) {
		err = h.patch(m)
	} else {
		err = h.pass(m)
	}
	h.model.CopyFrom(m)
	h.loaded = err == nil
	return err
}

func (h *Instance) isMILP() bool { return slices.Contains(h.model.Integer, true) }

func (h *Instance) patch(m *lp.Model) error {
	shared := m.SharedRows(&h.model)
	if 2*shared < len(h.model.RowLower) {
		return h.pass(m)
	}
	entries := m.Start[shared]
	changed := differences(m.Value[:entries], h.model.Value)
	if len(changed) > mostCoefficientChanges {
		return h.passWithBasis(m)
	}
	return errors.Join(
		h.patchCoefficients(m, changed), h.replaceLastRows(m, shared), h.patchObjective(m),
		h.changeBounds(changedBounds(m.Lower, m.Upper, h.model.Lower, h.model.Upper)),
		h.changeRowBounds(changedBounds(m.RowLower[:shared], m.RowUpper, h.model.RowLower, h.model.RowUpper)))
}

func (h *Instance) passWithBasis(m *lp.Model) error {
	basis := h.basis()
	if err := h.pass(m); err != nil || basis == nil || len(m.RowLower) != len(h.model.RowLower) {
		return err
	}
	return h.SetBasis(basis)
}

func (h *Instance) patchCoefficients(m *lp.Model, changed []int32) error {
	row := 0
	for _, k := range changed {
		for m.Start[row+1] <= k {
			row++
		}
		if err := h.changeCoefficient(row, m.Index[k], m.Value[k]); err != nil {
			return err
		}
	}
	return nil
}

func (h *Instance) replaceLastRows(m *lp.Model, shared int) error {
	if held := len(h.model.RowLower); held > shared {
		if err := h.deleteRows(shared, held); err != nil {
			return err
		}
	}
	if len(m.RowLower) == shared {
		return nil
	}
	first, start := m.Start[shared], slices.Clone(m.Start[shared:])
	for i := range start {
		start[i] -= first
	}
	return h.addRows(m.RowLower[shared:], m.RowUpper[shared:], start, m.Index[first:], m.Value[first:])
}

func (h *Instance) patchObjective(m *lp.Model) error {
	if m.Offset == h.model.Offset && slices.Equal(m.Cost, h.model.Cost) {
		return nil
	}
	return h.changeObjective(m.Cost, m.Offset)
}

func differences(now, before []float64) (at []int32) {
	for k := range now {
		if now[k] != before[k] {
			at = append(at, int32(k))
		}
	}
	return at
}

func changedBounds(nowLower, nowUpper, oldLower, oldUpper []float64) (set []int32, lower, upper []float64) {
	for k := range nowLower {
		if nowLower[k] != oldLower[k] || nowUpper[k] != oldUpper[k] {
			set, lower, upper = append(set, int32(k)), append(lower, nowLower[k]), append(upper, nowUpper[k])
		}
	}
	return set, lower, upper
}
