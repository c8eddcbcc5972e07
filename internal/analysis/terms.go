package analysis

import (
	"errors"
	"strings"

	"github.com/ecosweep/ecosweep/internal/input/expr"
	"github.com/ecosweep/ecosweep/internal/input/instance"
	"github.com/ecosweep/ecosweep/internal/input/studyfile"
	"github.com/ecosweep/ecosweep/models"
)

// ExpandTerms makes a term of each name that a pattern matches. Any other text is an expression.
// With none given it takes the model's own, or asks for a list of what.
func (s *Study) ExpandTerms(given []studyfile.Text, typical *instance.Instance, what string) (terms []*instance.Expression, err error) {
	if len(given) == 0 {
		for _, pattern := range typical.Problem.WeightTerms {
			if typical.Expand(pattern) != nil {
				given = append(given, studyfile.Text{Value: pattern, Place: s.Spec.Analysis.Kind.Place})
			}
		}
	}
	if len(given) == 0 {
		return nil, s.Errorf("this %s model has no terms of its own; list %s in `terms`", s.Spec.Model.Kind.Value, what)
	}
	var faults []error
	seen := map[string]bool{}
	for _, text := range given {
		names := typical.Expand(text.Value)
		for _, name := range names {
			if !seen[name] {
				seen[name], terms = true, append(terms, instance.Named(studyfile.Text{Value: name, Place: text.Place}))
			}
		}
		if names != nil {
			continue
		}
		term, err := s.Builder.Parse(text)
		// A long text is an expression, whose own error shows the place.
		if err != nil && strings.Contains(text.Value, "*") && expr.Shorten(text.Value) == text.Value {
			err = text.Place.Errorf("%q matches no variable, row or measure", text.Value)
		}
		terms, faults = append(terms, term), append(faults, err)
	}
	return terms, errors.Join(faults...)
}

// Terms are expressions resolved in one instance.
type Terms []models.Expr

// ResolveTerms resolves each expression.
func ResolveTerms(in *instance.Instance, expressions []*instance.Expression) (Terms, error) {
	terms, faults := make(Terms, len(expressions)), make([]error, len(expressions))
	for i, expression := range expressions {
		terms[i], faults[i] = in.Linear(expression)
	}
	return terms, errors.Join(faults...)
}

// Sum is the terms' weighted sum.
func (t Terms) Sum(weights []float64) (sum models.Expr) {
	for i, term := range t {
		sum.AddExpr(term, weights[i])
	}
	return sum
}
