package simplex

import (
	"math"

	"github.com/ecosweep/ecosweep/internal/solver/lp"
	"github.com/ecosweep/ecosweep/internal/solver/tolerance"
)

// mostUpdates is the number of pivots after which the factors have gathered too much error.
const mostUpdates = 100

// adopt moves to a basis given as a status for every variable, mending it if it is no basis.
func (t *tableau) adopt(basis []byte) {
	t.wanted = t.wanted[:0]
	for j, status := range basis {
		t.status[j] = status
		if status == lp.Basic {
			t.wanted = append(t.wanted, int32(j))
		}
	}
	t.factoriseWanted()
}

// refactorise computes the factors afresh, which moves the variables' positions. It reports false if
// the basis proved singular, and is now another one.
func (t *tableau) refactorise() bool {
	t.wanted = append(t.wanted[:0], t.head...)
	return t.factoriseWanted()
}

func (t *tableau) factoriseWanted() bool {
	for _, j := range t.wanted {
		t.status[j] = lp.AtLower
		t.marked[j] = true
	}
	t.columnIndex = append(t.columnIndex[:0], t.wanted...)
	work := t.factors.factorise(&t.rows, &t.columns, t.columnIndex, t.head)
	same := true
	for _, j := range t.head {
		t.status[j], same = lp.Basic, same && t.marked[j]
	}
	for _, j := range t.wanted {
		t.marked[j] = false
	}
	t.work += int64(work)
	t.fresh = freshFactors{generation: t.fresh.generation + 1, etas: len(t.factors.etas), size: t.factors.size(), credit: 2*work + 100}
	return same
}

// freshFactors describes the factors as they were before any update.
type freshFactors struct {
	generation, etas, size int
	// credit is the work that the updates may still add to the solves before new factors are cheaper.
	credit int
}

func (t *tableau) updates() int { return len(t.factors.etas) - t.fresh.etas }

// keepFresh refactorises when that pays, and reports false if the basis proved singular.
func (t *tableau) keepFresh() bool {
	return t.fresh.credit > 0 && t.updates() < mostUpdates || t.refactorise()
}

func (t *tableau) chargeSolve() {
	t.fresh.credit -= t.factors.size() - t.fresh.size
	t.work += int64(t.factors.size()/2 + t.m/2 + 5)
}

// computeColumn sets column to B⁻¹ times the column of variable j.
func (t *tableau) computeColumn(j int32) {
	clear(t.column)
	t.columns.addTo(t.column, j, 1)
	t.factors.solve(t.column)
	t.columnIndex = nonzeros(t.column, t.columnIndex)
	t.chargeSolve()
}

// computeRho sets rho to a row of B⁻¹.
func (t *tableau) computeRho(position int32) {
	clear(t.rho)
	t.rho[position] = 1
	t.factors.solveTransposed(t.rho)
	t.rhoIndex = nonzeros(t.rho, t.rhoIndex)
	t.chargeSolve()
}

// nonzeros lists the entries that are more than rounding error, and zeroes the others.
func nonzeros(values []float64, list []int32) []int32 {
	list = list[:0]
	for i, value := range values {
		if value == 0 {
			continue
		}
		if math.Abs(value) > tolerance.Negligible {
			list = append(list, int32(i))
		} else {
			values[i] = 0
		}
	}
	return list
}

// computeAlpha sets alpha to rho times every nonbasic column. It goes by rows when rho is sparse.
func (t *tableau) computeAlpha() {
	byRows := 0
	for _, i := range t.rhoIndex {
		byRows += int(t.rows.start[i+1] - t.rows.start[i])
	}
	for _, j := range t.alphaIndex {
		t.alpha[j] = 0
	}
	list, alpha := t.alphaIndex[:0], t.alpha
	if byColumns := len(t.active) * t.columnWork; byColumns < 2*byRows {
		for _, j := range t.active {
			if t.status[j] != lp.Basic {
				if alpha[j] = t.columns.dot(j, t.rho); alpha[j] != 0 {
					list = append(list, j)
				}
			}
		}
		t.alphaIndex, t.work = list, t.work+int64(byColumns+2*len(list))
		return
	}
	for _, i := range t.rhoIndex {
		t.rows.addTo(alpha, i, t.rho[i])
	}
	if 2*byRows > len(alpha) {
		for j, value := range alpha {
			if value != 0 {
				list = append(list, int32(j))
			}
		}
	} else {
		list = t.touchedByRho(list)
	}
	t.alphaIndex = list[:0]
	for _, j := range list {
		if t.status[j] == lp.Basic || alpha[j]*alpha[j] < tolerance.Negligible*tolerance.Negligible {
			alpha[j] = 0
		} else {
			t.alphaIndex = append(t.alphaIndex, j)
		}
	}
	t.work += int64(byRows + 3*len(list))
}

// touchedByRho appends the variables of the rows that rho holds, each once.
func (t *tableau) touchedByRho(list []int32) []int32 {
	for _, i := range t.rhoIndex {
		index, _ := t.rows.line(i)
		for _, j := range index {
			if !t.marked[j] {
				t.marked[j], list = true, append(list, j)
			}
		}
	}
	for _, j := range list {
		t.marked[j] = false
	}
	return list
}

// subtractSolved takes B⁻¹ times the residual from the basic variables.
func (t *tableau) subtractSolved() {
	t.factors.solve(t.residual)
	for i, j := range t.head {
		t.x[j] -= t.residual[i]
	}
	t.chargeSolve()
}

// correctValues moves the basic variables so that the rows hold. Repeating it refines them.
func (t *tableau) correctValues() {
	copy(t.residual, t.retiredLoad)
	for _, j := range t.active {
		if value := t.x[j]; value != 0 {
			t.columns.addTo(t.residual, j, value)
		}
	}
	t.subtractSolved()
	largest := 0.0
	t.objective = t.retiredCost
	for _, j := range t.active {
		t.objective += t.cost[j] * t.x[j]
		if size := math.Abs(t.x[j]); size > largest {
			largest = size
		}
	}
	t.slack = tolerance.Primal + tolerance.PrimalShare*largest
	t.work += int64(3 * len(t.active))
}

// correctPrices moves the prices so that basic variables have no reduced cost, and computes the
// others'. Repeating it refines them.
func (t *tableau) correctPrices() {
	for i, j := range t.head {
		t.residual[i] = t.cost[j] - t.columns.dot(j, t.price)
	}
	t.factors.solveTransposed(t.residual)
	t.chargeSolve()
	for i := range t.price {
		t.price[i] += t.residual[i]
		if t.status[t.n+i] == lp.Basic {
			t.price[i] = 0
		}
	}
	for _, j := range t.active {
		t.reduced[j] = 0
		if t.status[j] != lp.Basic {
			t.reduced[j] = t.cost[j] - t.columns.dot(j, t.price)
		}
	}
	t.work += int64(len(t.active) * t.columnWork)
}

// pivot brings the entering variable into the basis at a position, and moves it by step. The one
// that leaves stays at the bound that leavesAt names. Column, rho and alpha must be theirs.
func (t *tableau) pivot(position, entering int32, step float64, leavesAt byte) {
	t.move(entering, step)
	leaving, theta := t.head[position], t.reduced[entering]/t.alpha[entering]
	if theta != 0 {
		for _, j := range t.alphaIndex {
			t.reduced[j] -= theta * t.alpha[j]
		}
		for _, i := range t.rhoIndex {
			t.price[i] += theta * t.rho[i]
		}
	}
	t.reduced[entering], t.reduced[leaving] = 0, -theta
	t.status[entering] = lp.Basic
	t.place(leaving, leavesAt)
	t.head[position] = entering
	t.factors.etas = append(t.factors.etas, t.factors.newEta(position, t.column[position], t.column, t.columnIndex))
}

// move changes a nonbasic variable, and the basic ones with it. Column must be its.
func (t *tableau) move(j int32, step float64) {
	for _, i := range t.columnIndex {
		t.x[t.head[i]] -= step * t.column[i]
	}
	t.x[j] += step
	t.objective += step * t.reduced[j]
}

// place puts a nonbasic variable at the wished bound, or else at one that it has.
func (t *tableau) place(j int32, wish byte) {
	hasLower, hasUpper := t.lower[j] >= -math.MaxFloat64, t.upper[j] <= math.MaxFloat64
	switch {
	case hasUpper && (wish == lp.AtUpper || !hasLower):
		t.status[j], t.x[j] = lp.AtUpper, t.upper[j]
	case hasLower:
		t.status[j], t.x[j] = lp.AtLower, t.lower[j]
	default:
		t.status[j], t.x[j] = lp.AtZero, 0
	}
}

// pivotIsSound compares the pivot as computed from its row and from its column.
func (t *tableau) pivotIsSound(position, entering int32) bool {
	return math.Abs(t.column[position]-t.alpha[entering]) < tolerance.PivotAgreement*math.Abs(t.column[position])
}
