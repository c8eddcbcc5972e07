package modeldiff

import (
	"fmt"
	"slices"

	"github.com/ecosweep/ecosweep/internal/input/modelfile"
	"github.com/ecosweep/ecosweep/models"
)

// Reference is the export to which others are matched. It is safe for concurrent use.
type Reference struct {
	Problem *models.Problem

	label                     string
	variables, rows, measures map[string]int
}

// NewReference indexes a problem, which it leaves unchanged. The label names the file in messages.
func NewReference(label string, p *models.Problem) *Reference {
	return &Reference{
		Problem: p, label: label,
		variables: positions(p.Variables, variableName), rows: positions(p.Rows, rowName), measures: positions(p.Measures, measureName),
	}
}

func variableName(v *models.Variable) string { return v.Name }
func rowName(r *models.Row) string           { return r.Name }
func measureName(m *models.Measure) string   { return m.Name }

func positions[T any](items []T, name func(*T) string) map[string]int {
	index := make(map[string]int, len(items))
	for i := range items {
		index[name(&items[i])] = i
	}
	return index
}

// Reorder puts a problem's variables, rows, measures and terms in the reference's order. Those that
// the reference lacks come last. An objective under another name takes that of the reference's.
func (r *Reference) Reorder(p *models.Problem) {
	own := slices.IndexFunc(p.Measures, func(m models.Measure) bool { return m.Name == p.Objective })
	taken := slices.ContainsFunc(p.Measures, func(m models.Measure) bool { return m.Name == r.Problem.Objective })
	if own >= 0 && !taken && r.Problem.Objective != "" {
		p.Measures[own].Name, p.Objective = r.Problem.Objective, r.Problem.Objective
	}
	var moved []int
	p.Variables, moved = reorder(p.Variables, r.Problem.Variables, r.variables, variableName)
	p.Rows, _ = reorder(p.Rows, r.Problem.Rows, r.rows, rowName)
	p.Measures, _ = reorder(p.Measures, r.Problem.Measures, r.measures, measureName)
	renumber(p, moved)
}

// reorder also returns each item's new position, or nil if none has moved.
func reorder[T any](items, wanted []T, index map[string]int, name func(*T) string) ([]T, []int) {
	if len(items) == len(wanted) && firstDifferent(items, wanted, name) == len(items) {
		return items, nil
	}
	order := slices.Repeat([]int{-1}, len(wanted))
	for i := range items {
		if at, known := index[name(&items[i])]; known {
			order[at] = i
		} else {
			order = append(order, i)
		}
	}
	ordered, moved := make([]T, 0, len(items)), make([]int, len(items))
	for _, i := range order {
		if i >= 0 {
			moved[i] = len(ordered)
			ordered = append(ordered, items[i])
		}
	}
	return ordered, moved
}

func firstDifferent[T any](a, b []T, name func(*T) string) int {
	i := 0
	for i < len(a) && i < len(b) && name(&a[i]) == name(&b[i]) {
		i++
	}
	return i
}

// renumber gives every term its variable's new position, if moved is not nil, and sorts the terms.
func renumber(p *models.Problem, moved []int) {
	change := func(terms []models.Term) {
		for i := 0; moved != nil && i < len(terms); i++ {
			terms[i].Var = moved[terms[i].Var]
		}
		slices.SortStableFunc(terms, func(a, b models.Term) int { return a.Var - b.Var })
	}
	for i := range p.Rows {
		change(p.Rows[i].Terms)
	}
	for i := range p.Measures {
		change(p.Measures[i].Expr.Terms)
	}
}

// Match reorders another export, and refuses it unless it differs from the reference in numbers alone.
func (r *Reference) Match(p *models.Problem) error {
	r.matchCarriers(p)
	r.Reorder(p)
	base := r.Problem
	for _, cause := range []string{
		oddOne("variable", p.Variables, base.Variables, r.variables, variableName),
		oddOne("row", p.Rows, base.Rows, r.rows, rowName),
		oddOne("objective", p.Measures, base.Measures, r.measures, measureName),
	} {
		if cause != "" {
			return fmt.Errorf("it %s %s; the files must have the same variables and rows. "+
				"Exporters leave out what is multiplied by zero, so avoid a value of 0, or use `design: files`", cause, r.label)
		}
	}
	for j, variable := range p.Variables {
		if variable.Integer != base.Variables[j].Integer {
			return fmt.Errorf("%q is an integer in only one of this file and %s; the files must have the same variables and rows", variable.Name, r.label)
		}
	}
	if p.Maximize != base.Maximize || p.Objective != base.Objective {
		return fmt.Errorf("it does not have the objective of %s, or not in the same sense", r.label)
	}
	return nil
}

// oddOne describes a name that only one side has, given that items are reordered.
func oddOne[T any](noun string, items, wanted []T, index map[string]int, name func(*T) string) string {
	if i := firstDifferent(items, wanted, name); i < len(wanted) {
		return fmt.Sprintf("lacks the %s %q, which is in", noun, name(&wanted[i]))
	}
	for i := len(wanted); i < len(items); i++ {
		if _, known := index[name(&items[i])]; !known {
			return fmt.Sprintf("has the %s %q, which is not in", noun, name(&items[i]))
		}
	}
	return ""
}

// matchCarriers evens out the variables that carry a constant, which tools leave out when it is 0.
func (r *Reference) matchCarriers(p *models.Problem) {
	holder := slices.IndexFunc(r.Problem.Rows, isHolder)
	if holder < 0 {
		holdByBounds(p)
	}
	carriers := modelfile.ConstantCarriers(p)
	for _, j := range slices.Backward(carriers) {
		v := p.Variables[j]
		if _, known := r.variables[v.Name]; !known && v.Lower == v.Upper {
			substitute(p, j)
		}
	}
	for _, j := range modelfile.ConstantCarriers(r.Problem) {
		carrier := r.Problem.Variables[j]
		if !slices.ContainsFunc(p.Variables, func(v models.Variable) bool { return v.Name == carrier.Name }) {
			p.Variables = append(p.Variables, carrier)
			if holder >= 0 && r.Problem.Rows[holder].Terms[0].Var == j {
				row := r.Problem.Rows[holder]
				row.Terms = []models.Term{{Var: len(p.Variables) - 1, Coef: 1}}
				p.Rows = append(p.Rows, row)
			}
		}
	}
}

// holdByBounds replaces the row that holds Pyomo's carrier at 1 by that variable's bounds.
func holdByBounds(p *models.Problem) {
	i := slices.IndexFunc(p.Rows, isHolder)
	if i < 0 {
		return
	}
	carrier := &p.Variables[p.Rows[i].Terms[0].Var]
	carrier.Lower, carrier.Upper = 1, 1
	p.Rows = slices.Delete(p.Rows, i, i+1)
}

func isHolder(row models.Row) bool {
	return row.Name == modelfile.PyomoConstantRow && len(row.Terms) == 1 && row.Terms[0].Coef == 1 && row.Lower == 1 && row.Upper == 1
}

// substitute replaces a fixed variable by its value.
func substitute(p *models.Problem, j int) {
	value := p.Variables[j].Lower
	without := func(terms []models.Term) (rest []models.Term, constant float64) {
		rest = terms[:0]
		for _, term := range terms {
			switch {
			case term.Var == j:
				constant += float64(term.Coef * value)
			case term.Var > j:
				rest = append(rest, models.Term{Var: term.Var - 1, Coef: term.Coef})
			default:
				rest = append(rest, term)
			}
		}
		return rest, constant
	}
	for i := range p.Rows {
		row := &p.Rows[i]
		terms, constant := without(row.Terms)
		row.Terms, row.Lower, row.Upper = terms, row.Lower-constant, row.Upper-constant
	}
	for i := range p.Measures {
		e := &p.Measures[i].Expr
		terms, constant := without(e.Terms)
		e.Terms, e.Constant = terms, e.Constant+constant
	}
	p.Variables = slices.Delete(p.Variables, j, j+1)
}
