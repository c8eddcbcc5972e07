package studygen

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"

	"github.com/ecosweep/ecosweep/models"
)

// The model and its scenarios draw from different streams of one seed.
const (
	modelStream = iota + 1
	scenarioStream
)

var inf = math.Inf(1)

// builder assembles a problem whose objective is called cost.
type builder struct {
	*rand.Rand
	problem models.Problem
	cost    models.Expr
	seed    uint64
}

func newBuilder(seed uint64) *builder {
	return &builder{Rand: rand.New(rand.NewPCG(seed, modelStream)), seed: seed}
}

func (b *builder) study(parameters ...Parameter) Study {
	b.problem.AddMeasure("cost", "", "", b.cost)
	b.problem.Objective = "cost"
	return Study{Problem: &b.problem, Parameters: parameters, seed: b.seed}
}

func (b *builder) variable(name string, lower, upper, cost float64) int {
	j := b.problem.AddVariable(name, lower, upper)
	if cost != 0 {
		b.cost.Add(j, cost)
	}
	return j
}

func (b *builder) row(name string, lower, upper float64, terms ...models.Term) {
	b.problem.AddRow(name, lower, models.Expr{Terms: terms}, upper)
}

// boundedByRows adds a free variable whose bounds are rows, as linopy writes them. With a capacity
// term, the upper bound is raised by it.
func (b *builder) boundedByRows(family, keys string, lower, upper, cost float64, capacity ...models.Term) int {
	j := b.variable(name(family, keys), -inf, inf, cost)
	b.row(name(family+"_lower", keys), lower, inf, term(1, j))
	limit := []models.Term{term(1, j)}
	for _, t := range capacity {
		if t.Coef != 0 {
			limit = append(limit, term(-t.Coef, t.Var))
		}
	}
	if upper < inf {
		b.row(name(family+"_upper", keys), -inf, upper, limit...)
	}
	return j
}

// define adds a free variable, and the equality that makes it the sum of the terms and a constant.
func (b *builder) define(variable string, cost, constant float64, terms ...models.Term) int {
	j := b.variable(variable, -inf, inf, cost)
	equality := []models.Term{term(1, j)}
	for _, t := range terms {
		equality = append(equality, term(-t.Coef, t.Var))
	}
	b.row("define_"+variable, constant, constant, equality...)
	return j
}

func term(coef float64, variable int) models.Term { return models.Term{Var: variable, Coef: coef} }

func name(family string, parts ...any) string { return family + "(" + keys(parts...) + ")" }

func keys(parts ...any) string {
	texts := make([]string, len(parts))
	for k, part := range parts {
		texts[k] = fmt.Sprint(part)
	}
	return strings.Join(texts, ",")
}

func between(r *rand.Rand, low, high float64) float64 { return round(low + (high-low)*r.Float64()) }

// round keeps four decimals, as tables of data do.
func round(x float64) float64 { return math.Round(x*1e4) / 1e4 }
