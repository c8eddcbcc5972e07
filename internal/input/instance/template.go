package instance

import (
	"slices"
	"sync"

	"github.com/ecosweep/ecosweep/internal/input/modeldiff"
	"github.com/ecosweep/ecosweep/models"
)

// template is a problem readied for patching: every coefficient that the study changes has one
// term, at a known position. A model that is one file has one template for all its scenarios.
type template struct {
	*layout
	problem *models.Problem
	// positions holds, beside the layout's numbers, the position of each one's term.
	positions [][]int32
	// owners has a number from each row or measure whose terms change.
	owners []modeldiff.Number
	// An instance shares the variables and the rows unless it changes some.
	changesVariables, changesRows bool
	extraRows                     int

	spare sync.Pool // of *models.Problem, from instances that were released
}

func newTemplate(l *layout, problem *models.Problem, extraRows int) *template {
	t := &template{layout: l, positions: make([][]int32, len(l.numbers)), extraRows: extraRows}
	t.changesVariables, t.changesRows = len(l.fixes) > 0, extraRows > 0
	var terms []modeldiff.Number
	for _, numbers := range l.numbers {
		for _, n := range numbers {
			switch n.Part {
			case modeldiff.Lower, modeldiff.Upper, fixPart:
				t.changesVariables = true
			case modeldiff.RowLower, modeldiff.RowUpper, rhsPart:
				t.changesRows = true
			case modeldiff.Coefficient:
				t.changesRows, terms = true, append(terms, n)
			case modeldiff.Cost:
				terms = append(terms, n)
			}
		}
	}
	terms = modeldiff.Distinct(terms)
	var positions []int32
	t.problem, positions, t.owners = withTerms(problem, terms)
	for i, numbers := range l.numbers {
		t.positions[i] = make([]int32, len(numbers))
		for k, n := range numbers {
			if at, isTerm := slices.BinarySearchFunc(terms, n, modeldiff.Number.Compare); isTerm {
				t.positions[i][k] = positions[at]
			}
		}
	}
	return t
}

// withTerms returns a problem that has exactly one term for each of the coefficients, which are
// distinct and in order, with their positions and the first of them in each row or measure.
func withTerms(problem *models.Problem, wanted []modeldiff.Number) (own *models.Problem, positions []int32, owners []modeldiff.Number) {
	if len(wanted) == 0 {
		return problem, nil, nil
	}
	own = new(*problem)
	own.Measures = slices.Clone(own.Measures)
	if wanted[0].Part == modeldiff.Coefficient {
		own.Rows = slices.Clone(own.Rows)
	}
	const unwanted, unseen = 0, -1
	found := make([]int32, len(problem.Variables)) // one more than the position, once it is seen
	for len(wanted) > 0 {
		first, count := wanted[0], 0
		for ; count < len(wanted) && wanted[count].Part == first.Part && wanted[count].Index == first.Index; count++ {
			found[wanted[count].Var] = unseen
		}
		place := first.Terms(own)
		terms := make([]models.Term, 0, len(*place))
		for _, term := range *place {
			switch {
			case uint(term.Var) >= uint(len(found)) || found[term.Var] == unwanted:
				terms = append(terms, term)
			case found[term.Var] == unseen:
				terms = append(terms, term)
				found[term.Var] = int32(len(terms))
			default:
				terms[found[term.Var]-1].Coef += term.Coef
			}
		}
		for _, n := range wanted[:count] {
			if found[n.Var] == unseen {
				terms = append(terms, models.Term{Var: int(n.Var)})
				found[n.Var] = int32(len(terms))
			}
			positions, found[n.Var] = append(positions, found[n.Var]-1), unwanted
		}
		*place, owners, wanted = slices.Clip(terms), append(owners, first), wanted[count:]
	}
	return own, positions, owners
}

// copy returns a problem equal to the template's, with its own memory for all that the study changes.
// Only a template that lasts may use its pool: one that is used stays in memory for two more collections.
func (t *template) copy(lasting bool) *models.Problem {
	if lasting {
		if spare, ok := t.spare.Get().(*models.Problem); ok {
			t.restore(spare)
			return spare
		}
	}
	p := new(*t.problem)
	p.Measures = slices.Clone(p.Measures)
	p.Variables, p.Rows = slices.Clip(p.Variables), slices.Clip(p.Rows)
	if t.changesVariables {
		p.Variables = slices.Clone(p.Variables)
	}
	if t.changesRows {
		p.Rows = append(make([]models.Row, 0, len(p.Rows)+t.extraRows), p.Rows...)
	}
	for _, owner := range t.owners {
		terms := owner.Terms(p)
		*terms = slices.Clip(slices.Clone(*terms))
	}
	return p
}

// restore undoes an instance's changes, in a time that depends on their number and not on the model's size.
func (t *template) restore(p *models.Problem) {
	base := t.problem
	p.Rows, p.Measures = p.Rows[:len(base.Rows)], p.Measures[:len(base.Measures)]
	for i, numbers := range t.numbers {
		for k, n := range numbers {
			switch n.Part {
			case fixPart:
				p.Variables[n.Index] = base.Variables[n.Index]
			case rhsPart:
				row, was := &p.Rows[n.Index], &base.Rows[n.Index]
				row.Lower, row.Upper = was.Lower, was.Upper
			default:
				*n.In(p, t.positions[i][k]) = *n.In(base, t.positions[i][k])
			}
		}
	}
	for _, fix := range t.fixes {
		for _, j := range fix.variables {
			p.Variables[j] = base.Variables[j]
		}
	}
}

// Release gives the instance's memory to a later one. Neither the instance nor any expression from
// it may be used afterwards. Calling it is optional.
func (in *Instance) Release() {
	if in.Problem != nil && in.template == in.builder.fileTemplate {
		in.spare.Put(in.Problem)
	}
	in.Problem = nil
}
