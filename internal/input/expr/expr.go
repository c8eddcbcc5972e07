// Package expr parses the expressions and constraints of a study. It knows no names:
// what a name stands for, and whether a product is linear, is for the caller to decide.
package expr

import (
	"iter"
	"math"
	"slices"
)

// Term is a coefficient times zero or more names, divided by zero or more sums.
type Term struct {
	Coef     float64
	Names    []string
	Divisors []Sum
}

// Sum is a sum of terms.
type Sum []Term

// Names yields every name in the sum, those in divisors too.
func (s Sum) Names() iter.Seq[string] {
	return func(yield func(string) bool) { s.yieldNames(yield) }
}

func (s Sum) yieldNames(yield func(string) bool) bool {
	for _, term := range s {
		for _, name := range term.Names {
			if !yield(name) {
				return false
			}
		}
		for _, divisor := range term.Divisors {
			if !divisor.yieldNames(yield) {
				return false
			}
		}
	}
	return true
}

// number returns the value of a sum without names.
func (s Sum) number() (value float64, isNumber bool) {
	for _, term := range s {
		if len(term.Names)+len(term.Divisors) > 0 {
			return 0, false
		}
		value += term.Coef
	}
	return value, true
}

// IsName says whether a word with a slash in it, such as a/b, is one name rather than a quotient.
// A nil IsName takes every such word for a name.
type IsName func(word string) bool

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
func Parse(text string, isName IsName) (Sum, error) {
	p, err := newParser(text, isName)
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
func ParseConstraint(text string, isName IsName) ([]Relation, error) {
	p, err := newParser(text, isName)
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
		switch operator := p.next(); operator.text {
		case "<=", "=<", "≤":
			relation.Lower = math.Inf(-1)
		case ">=", "=>", "≥":
			relation.Upper = math.Inf(1)
		case "=", "==":
		default:
			return nil, p.errorAt(operator, "%q is not a comparison that a solver can hold; use <=, >= or =", operator.text)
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
		return nil, p.errorAt(p.peek(), "a constraint needs <=, >= or =")
	}
	return relations, nil
}

type parser struct {
	text   string
	tokens []token
}

func newParser(text string, isName IsName) (*parser, error) {
	tokens, err := scan(text, isName)
	return &parser{text, tokens}, err
}

func (p *parser) errorAt(t token, format string, args ...any) error {
	return errorAt(p.text, t.at, format, args...)
}

func (p *parser) peek() token {
	if len(p.tokens) == 0 {
		return token{kind: endOfText, at: len(p.text)}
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
		return p.errorAt(extra, "unexpected %s", Quote(extra.text))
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
	for divides := false; ; {
		start := p.peek()
		factor, err := p.factor(depth)
		if err != nil {
			return nil, err
		}
		if product, err = p.combine(product, factor, divides, start); err != nil {
			return nil, err
		}
		switch following := p.peek(); following.kind {
		case times, over:
			divides = p.next().kind == over
		case name, open:
			// 1/2 x can only be half of x, but a / 2 b is read both ways.
			if _, isFraction := product.number(); divides && !isFraction {
				return nil, p.errorAt(following, "it is unclear whether %s divides too; write a / (b c) or a / b * c", Quote(following.text))
			}
			divides = false
		case number:
			return nil, p.errorAt(following, "an operator is missing before %s", Quote(following.text))
		default:
			return product, nil
		}
	}
}

// combine multiplies or divides a product by the factor that starts at a token.
func (p *parser) combine(product, factor Sum, divides bool, start token) (Sum, error) {
	divisor, isNumber := factor.number()
	switch {
	case !divides && len(product) > 1 && len(product)*len(factor) > maxProductTerms:
		return nil, p.errorAt(start, "a product has more than %d terms", maxProductTerms)
	case !divides:
		product = multiply(product, factor)
	case !isNumber:
		product = multiply(product, Sum{{Coef: 1, Divisors: []Sum{factor}}})
	case divisor == 0:
		return nil, p.errorAt(start, "this divides by zero")
	default:
		for i := range product {
			product[i].Coef /= divisor
		}
	}
	if slices.ContainsFunc(product, func(t Term) bool { return math.IsInf(t.Coef, 0) }) {
		return nil, p.errorAt(start, "a coefficient is too large")
	}
	return product, nil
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
			return nil, p.errorAt(first, "parentheses are nested more than %d deep", maxDepth)
		}
		inner, err := p.sum(depth + 1)
		if err == nil && p.next().kind != closing {
			err = p.errorAt(first, `a ")" is missing`)
		}
		return multiply(Sum{{Coef: coef}}, inner), err
	case endOfText:
		return nil, p.errorAt(first, "a number or a name is missing at the end")
	default:
		return nil, p.errorAt(first, "a number or a name is missing before %q", first.text)
	}
}

func multiply(a, b Sum) Sum {
	product := make(Sum, 0, len(a)*len(b))
	for _, left := range a {
		for _, right := range b {
			product = append(product, Term{
				Coef: left.Coef * right.Coef, Names: slices.Concat(left.Names, right.Names), Divisors: slices.Concat(left.Divisors, right.Divisors),
			})
		}
	}
	return product
}
