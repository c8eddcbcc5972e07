// Package expr parses the expressions and constraints of a study. It knows no names:
// what a name stands for, and whether a product is linear, is for the caller to decide.
package expr

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

// Term is a coefficient times zero or more names.
type Term struct {
	Coef  float64
	Names []string
}

// Sum is a sum of terms.
type Sum []Term

// Relation is the constraint Lower ≤ Sum ≤ Upper, where each bound is zero or infinite.
type Relation struct {
	Sum          Sum
	Lower, Upper float64
}

// Parentheses are multiplied out, so a short text could otherwise take any amount of memory.
const (
	maxDepth        = 32
	maxProductTerms = 100_000
)

// Parse reads an expression such as "2 x + toll * flow[a,b] - 1".
func Parse(text string) (Sum, error) {
	p, err := newParser(text)
	if err != nil {
		return nil, err
	}
	sum, err := p.sum(0)
	if err != nil {
		return nil, err
	}
	return sum, p.end()
}

// ParseConstraint reads "a <= b", "a >= b" or "a = b". A chain such as "1 <= x <= 2" gives two relations.
func ParseConstraint(text string) ([]Relation, error) {
	p, err := newParser(text)
	if err != nil {
		return nil, err
	}
	left, err := p.sum(0)
	if err != nil {
		return nil, err
	}
	var relations []Relation
	for p.peek().kind == comparison {
		var relation Relation
		switch operator := p.next().text; operator {
		case "<=", "=<", "≤":
			relation.Lower = math.Inf(-1)
		case ">=", "=>", "≥":
			relation.Upper = math.Inf(1)
		case "=", "==":
		default:
			return nil, fmt.Errorf("%q is not a comparison that a solver can hold; use <=, >= or =", operator)
		}
		right, err := p.sum(0)
		if err != nil {
			return nil, err
		}
		relation.Sum = slices.Concat(left, multiply(Sum{{Coef: -1}}, right))
		relations, left = append(relations, relation), right
	}
	if err := p.end(); err != nil {
		return nil, err
	}
	if relations == nil {
		return nil, errors.New("a constraint needs <=, >= or =")
	}
	return relations, nil
}

type parser struct {
	tokens []token
}

func newParser(text string) (*parser, error) {
	tokens, err := scan(text)
	return &parser{tokens}, err
}

func (p *parser) peek() token {
	if len(p.tokens) == 0 {
		return token{kind: endOfText}
	}
	return p.tokens[0]
}

func (p *parser) next() token {
	first := p.peek()
	if first.kind != endOfText {
		p.tokens = p.tokens[1:]
	}
	return first
}

func (p *parser) end() error {
	if extra := p.peek(); extra.kind != endOfText {
		return fmt.Errorf("unexpected %q", extra.text)
	}
	return nil
}

func (p *parser) sum(depth int) (Sum, error) {
	var sum Sum
	for sum == nil || p.peek().kind == sign {
		product, err := p.product(depth)
		if err != nil {
			return nil, err
		}
		sum = append(sum, product...)
	}
	return sum, nil
}

func (p *parser) product(depth int) (Sum, error) {
	product := Sum{{Coef: 1}}
	for {
		factor, err := p.factor(depth)
		if err != nil {
			return nil, err
		}
		if len(product) > 1 && len(product)*len(factor) > maxProductTerms {
			return nil, fmt.Errorf("a product has more than %d terms", maxProductTerms)
		}
		product = multiply(product, factor)
		if slices.ContainsFunc(product, func(t Term) bool { return math.IsInf(t.Coef, 0) }) {
			return nil, errors.New("a coefficient is too large")
		}
		switch following := p.peek(); following.kind {
		case times:
			p.next()
		case name, open:
		case number:
			return nil, fmt.Errorf("an operator is missing before %q", following.text)
		default:
			return product, nil
		}
	}
}

func (p *parser) factor(depth int) (Sum, error) {
	coef := 1.0
	for p.peek().kind == sign {
		coef *= p.next().value
	}
	switch first := p.next(); first.kind {
	case number:
		return Sum{{Coef: coef * first.value}}, nil
	case name:
		return Sum{{Coef: coef, Names: []string{first.text}}}, nil
	case open:
		if depth == maxDepth {
			return nil, fmt.Errorf("parentheses are nested more than %d deep", maxDepth)
		}
		inner, err := p.sum(depth + 1)
		if err == nil && p.next().kind != closing {
			err = errors.New(`a ")" is missing`)
		}
		return multiply(Sum{{Coef: coef}}, inner), err
	case endOfText:
		return nil, errors.New("a number or a name is missing at the end")
	default:
		return nil, fmt.Errorf("a number or a name is missing before %q", first.text)
	}
}

func multiply(a, b Sum) Sum {
	product := make(Sum, 0, len(a)*len(b))
	for _, left := range a {
		for _, right := range b {
			product = append(product, Term{Coef: left.Coef * right.Coef, Names: slices.Concat(left.Names, right.Names)})
		}
	}
	return product
}
