package analysis

import (
	"math"
	"slices"

	"github.com/ecosweep/ecosweep/internal/input/modeldata"
	"github.com/ecosweep/ecosweep/internal/input/studyfile"
	"github.com/ecosweep/ecosweep/internal/input/tolerance"
	"github.com/ecosweep/ecosweep/internal/record"
	"github.com/ecosweep/ecosweep/internal/solver"
)

// keptVariables lists the nonzero variables that `keep` selects. With patterns its time does not
// depend on the size of the model.
func (s *Session) keptVariables(x []float64) record.NamedValues {
	if s.study.Spec.Keep.VariablePatterns == nil {
		return nonzeros(s.VariableNames(), x)
	}
	n := record.NamedValues{Names: s.VariableNames()}
	for _, j := range s.Kept().Variables {
		if math.Abs(x[j]) >= tolerance.Zero {
			n.Index, n.Values = append(n.Index, int64(j)), append(n.Values, x[j])
		}
	}
	return n
}

func nonzeros(names []string, x []float64) record.NamedValues {
	count := 0
	for _, value := range x {
		if math.Abs(value) >= tolerance.Zero {
			count++
		}
	}
	n := record.NamedValues{Names: names, Index: make([]int64, 0, count), Values: make([]float64, 0, count)}
	for j, value := range x {
		if math.Abs(value) >= tolerance.Zero {
			n.Index, n.Values = append(n.Index, int64(j)), append(n.Values, value)
		}
	}
	return n
}

// shadowPrices lists the nonzero duals of the rows, limits and bounds that `keep` selects.
func (s *Session) shadowPrices(result solver.Result) *record.NamedValues {
	prices, patterns := &record.NamedValues{}, s.study.Spec.Keep.DualPatterns
	if patterns == nil || result.RowDual == nil {
		for i, dual := range result.RowDual {
			s.addRowPrice(prices.Add, i, dual)
		}
		for j, dual := range result.ColDual {
			s.addBoundPrice(prices.Add, j, dual)
		}
		return prices
	}
	addIfKept := func(name string, price float64) {
		if slices.ContainsFunc(patterns, func(pattern studyfile.Text) bool { return modeldata.Match(pattern.Value, name) }) {
			prices.Add(name, price)
		}
	}
	for _, i := range s.Kept().Rows {
		s.addRowPrice(prices.Add, i, result.RowDual[i])
	}
	for i := s.OwnRows(); i < len(result.RowDual); i++ {
		s.addRowPrice(addIfKept, i, result.RowDual[i])
	}
	for _, j := range s.Kept().Bounded {
		if j < len(result.ColDual) {
			s.addBoundPrice(addIfKept, j, result.ColDual[j])
		}
	}
	return prices
}

func (s *Session) addRowPrice(add func(string, float64), i int, dual float64) {
	switch rows := s.Problem.Rows; {
	case dual == 0:
	case i < len(rows):
		add(rows[i].Name, s.Sign*dual)
	case i-len(rows) < len(s.Limits):
		limit := s.Limits[i-len(rows)]
		add(limit.Name, s.Sign*limit.Sign*dual)
	}
}

// addBoundPrice leaves out a lower bound of zero, which is no rule that a user could relax, and the
// bounds of integer variables.
func (s *Session) addBoundPrice(add func(string, float64), j int, dual float64) {
	if variable := s.Problem.Variables[j]; !variable.Integer && (dual < 0 || (dual > 0 && variable.Lower != 0)) {
		add(s.BoundName(j, dual < 0), s.Sign*dual)
	}
}
