package studyfile

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/ecosweep/ecosweep/internal/inputerr"
)

// maxFaults keeps the report on a file that is no study at all readable.
const maxFaults = 50

// parser collects a file's faults. Its methods take a nil node as an absent key, and give a zero
// value after a fault, so that reading goes on and every fault is reported at once.
type parser struct {
	file   string
	kinds  []AnalysisKind
	faults []*inputerr.Error
}

func (p *parser) failIn(place inputerr.Place, format string, args ...any) {
	p.faults = append(p.faults, &inputerr.Error{Place: place, Cause: fmt.Sprintf(format, args...)})
}

func (p *parser) fail(n *node, format string, args ...any) { p.failIn(p.place(n), format, args...) }

func (p *parser) failAt(line int, format string, args ...any) {
	p.failIn(inputerr.Place{File: p.file, Line: line}, format, args...)
}

// err joins the faults in the order of their lines.
func (p *parser) err() error {
	slices.SortStableFunc(p.faults, func(a, b *inputerr.Error) int { return cmp.Compare(a.Place.Line, b.Place.Line) })
	var all []error
	for _, fault := range p.faults[:min(len(p.faults), maxFaults)] {
		all = append(all, fault)
	}
	if more := len(p.faults) - maxFaults; more > 0 {
		all = append(all, inputerr.Place{File: p.file}.Errorf("and %d more problems", more))
	}
	return errors.Join(all...)
}

// expected reports a node of the wrong shape.
func (p *parser) expected(n *node, what string) {
	found := [...]string{null: "nothing", scalar: fmt.Sprintf("%q", abbreviate(n.text)), list: "a list", mapping: "a mapping"}
	p.fail(n, "expected %s, found %s", what, found[n.shape])
}

// children returns the items of a list or the entries of a mapping. An absent or null one is empty.
func (p *parser) children(n *node, want shape, what string) []*node {
	switch {
	case n == nil || n.shape == null:
		return nil
	case n.shape != want:
		p.expected(n, what)
		return nil
	}
	return n.children
}

// oneOrMore returns the items of a list, or the node itself when it is a scalar.
func (p *parser) oneOrMore(n *node, what string) []*node {
	if n != nil && n.shape == scalar {
		return []*node{n}
	}
	return p.children(n, list, what)
}

// object reports whether n is a mapping, and fails on its keys that are not among the valid ones.
func (p *parser) object(n *node, valid []string) bool {
	if n == nil {
		return false
	}
	if n.shape != mapping {
		p.expected(n, "a mapping with keys such as "+inWords(valid[:min(len(valid), 3)], "and"))
		return false
	}
	for _, child := range n.children {
		if !slices.Contains(valid, child.key) {
			p.failIn(inputerr.Place{File: p.file, Line: child.line, Detail: n.path()},
				"unknown key %q%s", abbreviate(child.key), keyAdvice(child, valid))
		}
	}
	return true
}

func keyAdvice(unknown *node, valid []string) string {
	nearest := inputerr.Suggest(unknown.key, valid)
	switch {
	case unknown.shape == null && strings.Contains(unknown.key, ":"):
		return "; put a space after the colon"
	case unknown.parent.parent != nil && slices.Contains(studyKeys, unknown.key):
		return nearest + " If it is the study's own key, it must not be indented"
	}
	return nearest + " The keys here are " + inWords(valid, "and")
}

// require returns a mapping's value for a key that it must have.
func (p *parser) require(n *node, key, example string) *node {
	child := n.get(key)
	if child == nil && !misspelt(n, key) {
		p.fail(n, "the key %q is missing, as in %s: %s", key, key, example)
	}
	return child
}

// misspelt reports whether the mapping has a key so near to one of these that its own fault says it all.
func misspelt(n *node, keys ...string) bool {
	return slices.ContainsFunc(n.children, func(child *node) bool {
		nearest, distance := inputerr.Nearest(child.key, keys)
		return distance <= (len(nearest)+1)/3
	})
}

// variant is one kind of design or analysis, and the keys that it takes beyond those of every kind.
type variant struct {
	name string
	keys []string
}

// variants describes a mapping whose valid keys depend on the word under one of them.
type variants struct {
	noun     string
	selector string
	fallback string // the kind when the selector is absent; "" if it is required
	common   []string
	kinds    []variant
}

// choose returns the mapping's kind, or "" if it has none that is valid, and checks its keys.
func (p *parser) choose(n *node, v variants) string {
	var names []string
	all := append([]string{v.selector}, v.common...)
	owners := map[string][]string{}
	for _, kind := range v.kinds {
		names = append(names, kind.name)
		for _, key := range kind.keys {
			owners[key] = append(owners[key], kind.name)
			if len(owners[key]) == 1 {
				all = append(all, key)
			}
		}
	}
	if !p.object(n, all) {
		return ""
	}
	name := p.word(n.get(v.selector), names, v.fallback)
	if n.get(v.selector) == nil && (v.fallback == "" || misspelt(n, v.selector)) {
		p.require(n, v.selector, inWords(names, "or"))
		return ""
	}
	for _, child := range n.children {
		if kinds := owners[child.key]; name != "" && kinds != nil && !slices.Contains(kinds, name) {
			p.fail(child, "the %s %s does not take %q, which belongs to %s", name, v.noun, child.key, inWords(kinds, "and"))
		}
	}
	return name
}

// inWords lists words as in "a, b and c".
func inWords(words []string, conjunction string) string {
	last := len(words) - 1
	if last < 1 {
		return strings.Join(words, "")
	}
	return strings.Join(words[:last], ", ") + " " + conjunction + " " + words[last]
}
