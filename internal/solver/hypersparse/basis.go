package hypersparse

import (
	"math"
	"slices"

	"github.com/ecosweep/ecosweep/internal/solver/lp"
	"github.com/ecosweep/ecosweep/internal/solver/lu"
	"github.com/ecosweep/ecosweep/internal/solver/tolerance"
)

// mostUpdates grows with the basis, since an update of a large one touches only a small part of it.
func mostUpdates(rows int) int { return min(200+rows/16, 5000) }

// wear tells when new factors are cheaper than going on with updated ones.
type wear struct {
	// cost is the work of the last factorisation, and entries the size of its factors.
	cost, entries int64
	// lost is the work since then that is put down to the updates, and counted the work looked at so far.
	lost, counted int64
}

// SetBasis moves to a basis, which it mends if it has too many or too few variables, or is singular.
func (s *Solver) SetBasis(basis []byte) {
	s.wanted = s.wanted[:0]
	for j, status := range basis {
		s.status[j], s.direction[j], s.x[j] = s.outward(j, status), 0, 0
		if status == lp.Basic {
			s.wanted = append(s.wanted, int32(j))
		}
	}
	clear(s.price)
	s.factorise()
	s.boundsShifted, s.freshValues, s.freshPrices, s.solved = true, false, false, false
}

// Basis returns the status of each variable and row.
func (s *Solver) Basis() []byte {
	basis := slices.Clone(s.status)
	for j := s.n; j < len(basis); j++ {
		basis[j] = s.outward(j, basis[j])
	}
	return basis
}

// outward turns a row's status into that of its variable s, which has the opposite sign, and back.
func (s *Solver) outward(j int, status byte) byte {
	if j >= s.n && (status == lp.AtLower || status == lp.AtUpper) {
		return lp.AtUpper - status
	}
	return status
}

// refactorise computes the factors afresh, which moves the positions. It reports false if the basis
// proved singular, and is now another one.
func (s *Solver) refactorise() bool {
	s.wanted = s.wanted[:0]
	for position, j := range s.factors.Head {
		if j != lu.Retired {
			s.wanted = append(s.wanted, j)
			s.x[j], s.weight[j] = s.basics[position].value, s.basics[position].weight
		}
	}
	return s.factorise()
}

func (s *Solver) factorise() (same bool) {
	f := s.factors
	before := f.Work
	f.Factorise(s.wanted)
	s.movable.current = false
	s.wear = wear{cost: f.Work - before, entries: int64(f.Entries() + s.m), counted: f.Work}
	same = len(s.wanted) == s.m
	s.basics = s.basics[:0]
	for _, j := range f.Head {
		if s.status[j] != lp.Basic {
			s.status[j], s.weight[j], same = lp.Basic, 1, false
		}
		s.direction[j], s.reduced[j] = 0, 0
		s.basics = append(s.basics, basic{s.x[j], s.working.lower[j], s.working.upper[j], s.weight[j]})
	}
	if same {
		return true
	}
	for _, j := range s.wanted {
		s.status[j] = lp.AtLower
	}
	for _, j := range f.Head {
		s.status[j] = lp.Basic
	}
	s.boundsShifted, s.freshValues, s.freshPrices = true, false, false
	return false
}

// isWorn puts the share of the latest work down to the updates that they have of the factors' entries.
func (s *Solver) isWorn() bool {
	w, f := &s.wear, s.factors
	entries := int64(f.Entries() + s.m)
	w.lost += (f.Work - w.counted) * (entries - w.entries) / max(1, entries)
	w.counted = f.Work
	return f.Full() || w.lost > w.cost
}

// place puts a nonbasic variable at the wished bound, or else at one that it has.
func (s *Solver) place(j int32, wish byte) {
	lower, upper := s.working.lower[j], s.working.upper[j]
	hasLower, hasUpper := lower >= -math.MaxFloat64, upper <= math.MaxFloat64
	switch {
	case hasUpper && (wish == lp.AtUpper || !hasLower):
		s.status[j], s.x[j], s.direction[j] = lp.AtUpper, upper, -1
	case hasLower:
		s.status[j], s.x[j], s.direction[j] = lp.AtLower, lower, 1
	default:
		s.status[j], s.x[j], s.direction[j] = lp.AtZero, 0, eitherWay
	}
	if lower == upper {
		s.direction[j] = 0
	} else {
		s.movable.include(j)
	}
}

func (s *Solver) restoreCosts() {
	if s.costsShifted {
		copy(s.working.cost, s.given.cost)
		s.costsShifted, s.freshPrices = false, false
	}
}

func (s *Solver) restoreBounds() {
	if !s.boundsShifted {
		return
	}
	for j, status := range s.status {
		if status == lp.Basic {
			continue
		}
		// A variable that was fixed stays where it is if it can, and else goes where its reduced cost prefers.
		if s.direction[j] == 0 && s.freshPrices {
			status = lp.AtLower
			if s.x[j] == s.given.upper[j] || s.x[j] != s.given.lower[j] && s.reduced[j] < 0 {
				status = lp.AtUpper
			}
		}
		s.working.lower[j], s.working.upper[j] = s.given.lower[j], s.given.upper[j]
		s.place(int32(j), status)
	}
	for position, j := range s.factors.Head {
		if j != lu.Retired {
			lower, upper := s.given.lower[j], s.given.upper[j]
			s.working.lower[j], s.working.upper[j], s.basics[position].lower, s.basics[position].upper = lower, upper, lower, upper
		}
	}
	s.boundsShifted, s.freshValues = false, false
}

// refreshValues moves the basic variables so that the rows hold, which also refines them.
func (s *Solver) refreshValues() {
	if s.freshValues {
		return
	}
	f := s.factors
	for position, j := range f.Head {
		if j != lu.Retired {
			s.x[j] = s.basics[position].value
		}
	}
	s.extra.Clear()
	for i, position := range f.PositionOf {
		residual := s.x[s.n+i]
		for _, e := range s.rows.Line(int32(i)) {
			residual += e.Value * s.x[e.Index]
		}
		if residual != 0 {
			f.Add(&s.extra, position, residual)
		}
	}
	f.Solve(&s.extra)
	for _, position := range s.extra.Index {
		s.basics[position].value -= s.extra.Value[position]
	}
	largest := 0.0
	for position := range s.basics {
		if size := math.Abs(s.basics[position].value); size > largest {
			largest = size
		}
	}
	s.primalSlack, s.freshValues = tolerance.Primal+tolerance.PrimalShare*largest, true
}

// refreshPrices moves the prices so that basic variables have no reduced cost, and computes the others'.
func (s *Solver) refreshPrices() {
	if s.freshPrices {
		return
	}
	f := s.factors
	s.extra.Clear()
	for position, j := range f.Head {
		if j == lu.Retired {
			continue
		}
		if residual := s.reducedCost(j); residual != 0 {
			f.Add(&s.extra, int32(position), residual)
		}
	}
	f.SolveTransposed(&s.extra)
	for _, position := range s.extra.Index {
		s.price[f.RowAt[position]] += s.extra.Value[position]
	}
	largest := 0.0
	for i, price := range s.price {
		if s.status[s.n+i] == lp.Basic {
			s.price[i] = s.working.cost[s.n+i]
		} else if size := math.Abs(price); size > largest {
			largest = size
		}
	}
	s.dualSlack = tolerance.SparseDual + tolerance.Roundoff*largest
	for j, status := range s.status {
		s.reduced[j] = 0
		if status != lp.Basic {
			s.reduced[j] = s.reducedCost(int32(j))
		}
	}
	s.freshPrices = true
}

func (s *Solver) reducedCost(j int32) float64 {
	reduced := s.working.cost[j]
	if int(j) >= s.n {
		return reduced - s.price[int(j)-s.n]
	}
	for _, e := range s.columns.Line(j) {
		reduced -= e.Value * s.price[e.Index]
	}
	return reduced
}

// pivotIsSound compares the pivot as computed from its row and from its column.
func pivotIsSound(fromRow, fromColumn float64) bool {
	return math.Abs(fromColumn-fromRow) < tolerance.PivotAgreement*math.Abs(fromColumn)
}

// exchange brings a variable into the basis with a value, in place of the one at a position, which
// stays at the bound that leavesAt names. Row, pivotRow and column must be theirs. It returns the new position.
func (s *Solver) exchange(position, entering int32, value float64, leavesAt byte) int32 {
	f := s.factors
	leaving, pivot := f.Head[position], s.column.Value[position]
	theta := s.reduced[entering] / pivot
	if theta != 0 {
		for _, e := range s.pivotRow {
			s.reduced[e.Index] -= theta * e.Value
		}
		for _, at := range s.row.Index {
			s.price[f.RowAt[at]] += theta * s.row.Value[at]
		}
	}
	s.reduced[entering], s.reduced[leaving] = 0, -theta
	s.status[entering], s.direction[entering] = lp.Basic, 0
	s.place(leaving, leavesAt)
	s.basics[position] = basic{}
	s.basics = append(s.basics, basic{value, s.working.lower[entering], s.working.upper[entering], 1})
	s.freshValues, s.freshPrices = false, false
	s.Pivots++
	return f.Update(position, entering, pivot)
}

// perturbation is a small amount that differs between variables, and is the same in every LP.
func perturbation(j int32) float64 {
	const goldenRatio = 0x9e3779b9
	return tolerance.Perturbation * (1 + float64(uint32(j)*goldenRatio)/(1<<32))
}

func (s *Solver) clearCandidates() {
	for _, k := range s.candidates {
		s.listed[k] = false
	}
	s.candidates = s.candidates[:0]
}

func (s *Solver) list(k int32) {
	if !s.listed[k] {
		s.listed[k], s.candidates = true, append(s.candidates, k)
	}
}
