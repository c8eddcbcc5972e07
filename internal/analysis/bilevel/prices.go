package bilevel

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/ecosweep/ecosweep/internal/analysis"
	"github.com/ecosweep/ecosweep/internal/analysis/envelope"
	"github.com/ecosweep/ecosweep/internal/analysis/tolerance"
	"github.com/ecosweep/ecosweep/internal/analysis/weightspace"
	"github.com/ecosweep/ecosweep/internal/input/spreadsheet"
	"github.com/ecosweep/ecosweep/internal/input/studyfile"
	"github.com/ecosweep/ecosweep/internal/solver/lexico"
	"github.com/ecosweep/ecosweep/models"
)

// A price is a choice given by `between`. Prices may change only costs, and those linearly, so the
// follower's optimal cost is concave and piecewise linear in them, for a MILP too. Each piece has a
// region in which one answer is optimal.

const (
	// maxPrices keeps the corners, whose number grows with this power, within reach.
	maxPrices = 4
	// probedCombinations bounds the combinations of listed choices that are checked before a run.
	probedCombinations = 8
	// roundDigits are the most that a round price has.
	roundDigits = 10
)

// prices are the choices given by `between`.
type prices struct {
	positions []int // among the choices
	names     []studyfile.Text
	low, high []float64
}

// inside is a place whose coordinates are no round shares of their intervals, so that nothing is linear there by chance.
func (p *prices) inside() []float64 {
	at := make([]float64, len(p.low))
	for k := range at {
		_, share := math.Modf(float64(k+1) * math.Phi)
		at[k] = p.low[k] + float64(share*(p.high[k]-p.low[k]))
	}
	return at
}

// origin is the place nearest to zero. Costs are measured from there, where they have the least rounding.
func (p *prices) origin() []float64 {
	at := make([]float64, len(p.low))
	for k := range at {
		at[k] = min(max(0, p.low[k]), p.high[k])
	}
	return at
}

// farthest is the origin with one price moved to its farther end.
func (p *prices) farthest(k int) []float64 {
	at := p.origin()
	if p.high[k]-at[k] >= at[k]-p.low[k] {
		at[k] = p.high[k]
	} else {
		at[k] = p.low[k]
	}
	return at
}

// tidy takes the rounding out of a corner, so that a price of 8 is not shown as 7.999999999999999.
func (p *prices) tidy(at []float64) []float64 {
	tidied := make([]float64, len(at))
	for k, value := range at {
		rounded, _ := strconv.ParseFloat(strconv.FormatFloat(value, 'e', roundDigits-1, 64), 64)
		switch {
		case value == p.low[k] || value == p.high[k]:
			rounded = value
		case math.Abs(value) < tolerance.CostRounding*min(p.high[k]-p.low[k], 1):
			rounded = 0
		case math.Abs(rounded-value) > tolerance.RoundPrice*math.Abs(value):
			rounded = value
		}
		tidied[k] = min(max(rounded, p.low[k]), p.high[k])
	}
	return tidied
}

// choicesWith gives every choice's value for a combination of the listed ones and some prices.
func (a *bilevelAnalysis) choicesWith(combination int64, at []float64) []spreadsheet.Value {
	values := make([]spreadsheet.Value, len(a.choices))
	a.choicesAt(combination, values)
	for k, position := range a.prices.positions {
		values[position] = spreadsheet.Number(at[k])
	}
	return values
}

// market is one combination of the listed choices in one scenario, as a function of the prices.
type market struct {
	*bilevelAnalysis
	scenario    *analysis.Scenario
	combination int64
	base        *game // at the origin; it is never played
	origin      []float64
	// goals are the follower's objective, the tie-break and each rule.
	goals []pricedGoal
}

// pricedGoal is a goal's coefficients by variable, and last its constant: at the origin, and their change per unit of each price.
type pricedGoal struct {
	name   string
	base   []float64
	slopes [][]float64
}

const followerGoal, tieBreakGoal, firstRule = 0, 1, 2

func (g *game) goals() []lexico.Goal {
	return append([]lexico.Goal{g.follower, g.tieBreak}, g.rules...)
}

func (g *game) coefficients(goal lexico.Goal) []float64 {
	dense := make([]float64, len(g.Model.Cost)+1)
	for _, term := range goal.Expr.Terms {
		dense[term.Var] += term.Coef
	}
	dense[len(dense)-1] = goal.Expr.Constant
	return dense
}

func (a *bilevelAnalysis) newMarket(ctx context.Context, scenario *analysis.Scenario, combination int64) (m *market, err error) {
	m = &market{bilevelAnalysis: a, scenario: scenario, combination: combination, origin: a.prices.origin()}
	if m.base, err = m.build(ctx, m.origin); err != nil {
		return nil, err
	}
	for _, goal := range m.base.goals() {
		m.goals = append(m.goals, pricedGoal{name: goal.Name, base: m.base.coefficients(goal)})
	}
	for k, name := range a.prices.names {
		far := a.prices.farthest(k)
		g, err := m.build(ctx, far)
		if err != nil {
			return nil, err
		}
		if changed := m.changedBesidesCosts(g); changed != "" {
			return nil, name.Place.Errorf("`between` is for a choice that changes only costs, and %s changes %s; list its levels with `values` or `range`", name.Value, changed)
		}
		for i, goal := range g.goals() {
			slopes := g.coefficients(goal)
			for j := range slopes {
				slopes[j] = (slopes[j] - m.goals[i].base[j]) / (far[k] - m.origin[k])
			}
			m.goals[i].slopes = append(m.goals[i].slopes, slopes)
		}
	}
	return m, m.checkRules()
}

func (m *market) build(ctx context.Context, at []float64) (*game, error) {
	measured, err := m.scenario.MeasuredAt(ctx, m.choicesWith(m.combination, at))
	if err != nil {
		return nil, err
	}
	return m.newGame(m.scenario, measured)
}

// changedBesidesCosts names the first thing other than a cost in which a game differs from the base, or gives "".
func (m *market) changedBesidesCosts(g *game) string {
	a, b := m.base.Model, g.Model
	if len(a.Cost) != len(b.Cost) || len(a.RowLower) != len(b.RowLower) || len(m.base.rules) != len(g.rules) {
		return "which variables and rows there are"
	}
	for j := range a.Cost {
		if a.Lower[j] != b.Lower[j] || a.Upper[j] != b.Upper[j] || a.Integer[j] != b.Integer[j] {
			return "the bounds of " + g.Problem.Variables[j].Name
		}
	}
	for i := range a.RowLower {
		variables, values := a.Row(i)
		otherVariables, otherValues := b.Row(i)
		if a.RowLower[i] != b.RowLower[i] || a.RowUpper[i] != b.RowUpper[i] || !slices.Equal(variables, otherVariables) || !slices.Equal(values, otherValues) {
			return "the row " + g.Problem.Rows[i].Name
		}
	}
	return ""
}

func anyNonzero(values []float64) bool {
	return slices.ContainsFunc(values, func(value float64) bool { return value != 0 })
}

// dependsOn reports whether the goal changes with the prices, and whether with the follower's answer.
func (g pricedGoal) dependsOn() (prices, answer bool) {
	variables := len(g.base) - 1
	answer = anyNonzero(g.base[:variables])
	for _, slopes := range g.slopes {
		prices, answer = prices || anyNonzero(slopes), answer || anyNonzero(slopes[:variables])
	}
	return prices, answer
}

// checkRules refuses a rule that could put the optimum anywhere in a region, rather than at a corner.
func (m *market) checkRules() error {
	for _, rule := range m.goals[firstRule:] {
		if prices, answer := rule.dependsOn(); prices && answer {
			return m.study.Errorf("with `between`, a constraint of the leader may limit the choices or the follower's answer, and %q has both; list the levels with `values` or `range`", rule.name)
		}
	}
	return nil
}

// priceLimits are the rules on the prices alone, as functions that must be at least zero.
func (m *market) priceLimits() (limits []priceLimit) {
	for _, rule := range m.goals[firstRule:] {
		if _, answer := rule.dependsOn(); !answer {
			limits = append(limits, priceLimit{rule.name, m.value(rule, nil, -1, true)})
		}
	}
	return limits
}

// value is sign × a goal at x, as a function of the prices.
func (m *market) value(g pricedGoal, x []float64, sign float64, withConstant bool) envelope.Affine {
	at := func(coefficients []float64) float64 {
		sum := weightspace.Dot(coefficients[:len(x)], x)
		if withConstant {
			sum += coefficients[len(coefficients)-1]
		}
		return sign * sum
	}
	f := envelope.Affine{Constant: at(g.base)}
	for k, slopes := range g.slopes {
		f.Slope = append(f.Slope, at(slopes))
		f.Constant -= float64(f.Slope[k] * m.origin[k])
	}
	return f
}

// gameAt builds the game at some prices, and refuses it unless it is what the market predicts.
// It has only the rules on the follower's answer.
func (m *market) gameAt(ctx context.Context, at []float64) (*game, error) {
	g, err := m.build(ctx, at)
	if err != nil {
		return nil, err
	}
	if changed := m.changedBesidesCosts(g); changed != "" {
		return nil, m.study.Errorf("`between` is for choices that change only costs, and %s changes at %s", changed, m.describe(at))
	}
	var rules []lexico.Goal
	for i, goal := range g.goals() {
		if !m.predicts(m.goals[i], g.coefficients(goal), at) {
			return nil, m.study.Errorf("`between` needs costs that are linear in the choices, and %s is not at %s; "+
				"a choice may not multiply itself or another that has `between`", goal.Name, m.describe(at))
		}
		if _, answer := m.goals[i].dependsOn(); i >= firstRule && answer {
			rules = append(rules, goal)
		}
	}
	g.rules = rules
	m.allowForRounding(g, at)
	return g, nil
}

// coefficient is one of a goal's at some prices, with the size of what is summed in it.
func (m *market) coefficient(g pricedGoal, j int, at []float64) (value, size float64) {
	value, size = g.base[j], math.Abs(g.base[j])
	for k, slopes := range g.slopes {
		value += float64(slopes[j] * (at[k] - m.origin[k]))
		size += math.Abs(slopes[j]*at[k]) + math.Abs(slopes[j]*m.origin[k])
	}
	return value, size
}

func (m *market) predicts(g pricedGoal, actual, at []float64) bool {
	for j := range g.base {
		if predicted, size := m.coefficient(g, j, at); math.Abs(predicted-actual[j]) > tolerance.LinearCost*size {
			return false
		}
	}
	return true
}

// allowForRounding keeps the ties at a corner where a price cancels a cost. A solver sees only what
// is left of the two, and would take their rounding for a preference.
func (m *market) allowForRounding(g *game, at []float64) {
	costs := g.coefficients(g.follower)
	kept := models.Expr{Constant: g.follower.Expr.Constant}
	g.rounding = make([]float64, len(g.Model.Cost))
	for j := range g.rounding {
		size := math.Abs(costs[j])
		for k, slopes := range m.goals[followerGoal].slopes {
			size += math.Abs(slopes[j] * at[k])
		}
		g.rounding[j] = tolerance.CostRounding * size
		if math.Abs(costs[j]) > g.rounding[j] {
			kept.Add(j, costs[j])
		}
	}
	g.follower.Expr = kept
}

func (a *bilevelAnalysis) describe(at []float64) string {
	parts := make([]string, len(at))
	for k, name := range a.prices.names {
		parts[k] = fmt.Sprintf("%s = %.10g", name.Value, at[k])
	}
	return strings.Join(parts, ", ")
}

// Probe tries the first scenario's prices. What it misses in others becomes `error` rows.
func (a *bilevelAnalysis) Probe(ctx context.Context, scenario *analysis.Scenario) error {
	if a.prices == nil {
		return nil
	}
	for i := range min(a.points, probedCombinations) {
		combination := i * (a.points - 1) / max(1, min(a.points, probedCombinations)-1)
		if _, err := scenario.MeasuredAt(ctx, a.choicesWith(combination, a.prices.low)); err != nil && a.study.Sampled() {
			continue // a draw that makes no model is an `error` row, since others may
		}
		m, err := a.newMarket(ctx, scenario, combination)
		if err == nil {
			err = m.checkExports(ctx)
		}
		for _, at := range [][]float64{a.prices.inside(), a.prices.low, a.prices.high} {
			if err == nil {
				_, err = m.gameAt(ctx, at)
			}
		}
		if err != nil && !errors.Is(err, models.ErrInfeasible) {
			return err
		}
	}
	return nil
}

// checkExports tries each price that is given by files at those files' values, where its costs may bend.
func (m *market) checkExports(ctx context.Context) error {
	for k, position := range m.prices.positions {
		choice := m.study.Spec.Analysis.Choose[position]
		for _, export := range choice.Files {
			at := m.prices.origin()
			at[k] = export.Value.Number
			if at[k] <= m.prices.low[k] || at[k] >= m.prices.high[k] {
				continue
			}
			g, err := m.build(ctx, at)
			if err != nil {
				return err
			}
			bends := m.changedBesidesCosts(g) != ""
			for i, goal := range g.goals() {
				bends = bends || !m.predicts(m.goals[i], g.coefficients(goal), at)
			}
			if bends {
				return export.Path.Place.Errorf("`between` needs a model that is linear in %s, and its files bend at %s; "+
					"keep the interval on one side of that value, or list the levels with `values` or `range`", choice.Name.Value, export.Value)
			}
		}
	}
	return nil
}
