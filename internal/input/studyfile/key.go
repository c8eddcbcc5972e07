package studyfile

import (
	"slices"

	"github.com/ecosweep/ecosweep/internal/input/design"
	"github.com/ecosweep/ecosweep/internal/inputerr"
)

// Key is a value in a study file, as an analysis reads it. Reading an absent or faulty one gives a
// zero value. Faults are collected, with their places, and Parse reports them all at once.
// An argument called what completes "expected …" in a message.
type Key struct {
	p *parser
	n *node
}

// Given reports whether the key is in the file.
func (k Key) Given() bool { return k.n != nil }

// Get returns a mapping's value for a key.
func (k Key) Get(key string) Key { return Key{k.p, k.n.get(key)} }

// Require is Get for a key that the mapping must have.
func (k Key) Require(key, example string) Key { return Key{k.p, k.p.require(k.n, key, example)} }

// Name is the key under which the value stands.
func (k Key) Name() Text { return k.p.name(k.n) }

// Fail reports a fault at a key that is given.
func (k Key) Fail(format string, args ...any) { k.p.fail(k.n, format, args...) }

// Expected reports a value of the wrong sort.
func (k Key) Expected(what string) { k.p.expected(k.n, what) }

// Faults counts the file's faults so far, so that a check of several keys can leave out what follows from an earlier one.
func (k Key) Faults() int { return len(k.p.faults) }

// Misspelt reports whether the mapping has a key that was probably meant to be one of these.
func (k Key) Misspelt(keys ...string) bool { return misspelt(k.n, keys...) }

// Mapping reports whether the value is a mapping, and refuses its keys that are not among the valid ones.
func (k Key) Mapping(valid ...string) bool { return k.p.object(k.n, valid) }

// Entries reads a mapping whose keys are the user's names.
func (k Key) Entries(what string) []Key { return k.wrap(k.p.children(k.n, mapping, what)) }

// Items reads a list.
func (k Key) Items(what string) []Key { return k.wrap(k.p.children(k.n, list, what)) }

// OneOrMore reads a list, or a single value as a list of one.
func (k Key) OneOrMore(what string) []Key { return k.wrap(k.p.oneOrMore(k.n, what)) }

func (k Key) wrap(nodes []*node) []Key {
	keys := make([]Key, len(nodes))
	for i, n := range nodes {
		keys[i] = Key{k.p, n}
	}
	return keys
}

// Is reports whether the value is that word.
func (k Key) Is(word string) bool { return k.n != nil && k.n.shape == scalar && k.n.text == word }

// IsNumber reports whether the value looks like a number.
func (k Key) IsNumber() bool { return k.n != nil && decimalNumber.MatchString(k.n.text) }

// Word reads one of the valid words, or gives fallback when the key is absent.
func (k Key) Word(valid []string, fallback string) string { return k.p.word(k.n, valid, fallback) }

// Text reads a text that is not blank.
func (k Key) Text(what string) Text { return k.p.text(k.n, what) }

// Texts reads one text or a list of them, which may not be empty.
func (k Key) Texts(what string) []Text { return k.p.someTexts(k.n, what) }

// Constraints reads one constraint or a list of them.
func (k Key) Constraints() []Text { return k.p.texts(k.n, aConstraint) }

// Number reads a finite number, and reports whether there was one.
func (k Key) Number() (float64, bool) { return k.p.number(k.n) }

// Count reads a whole number.
func (k Key) Count(least, most int64) int64 { return k.p.count(k.n, least, most) }

const exact = "exact"

// CountOrExact reads a number of points, or the word exact.
func (k Key) CountOrExact(least int64) (count int64, isExact bool) {
	switch {
	case !k.Given():
	case k.Is(exact):
		return 0, true
	case k.IsNumber():
		return k.Count(least, design.MaxPoints), false
	default:
		k.Expected(`a whole number or "exact"`)
	}
	return 0, false
}

// Seed reads a seed, which is 1 when absent.
func (k Key) Seed() uint64 { return k.p.seed(k.n) }

// Levels reads a mapping that gives numbers by `values` or `range`. It returns nil after a fault.
func (k Key) Levels() design.Levels {
	if !k.Mapping(levelKeys...) {
		return nil
	}
	return k.p.levels(k.p.exactlyOne(k.n, levelKeys), k.p.numeric)
}

// Goal is an expression to minimise or maximise.
type Goal struct {
	Expression Text
	Maximize   bool
}

var senseKeys = []string{"minimize", "maximize"}

// maxGoals is far beyond what a frontier can show: 2 levels of each already make 2^31 points.
const maxGoals = 32

// Sense reads the `minimize` or `maximize` of a mapping that has other keys too.
func (k Key) Sense() Goal {
	chosen := k.p.exactlyOne(k.n, senseKeys)
	return Goal{Expression: k.p.text(chosen, anExpression), Maximize: chosen != nil && chosen.key == "maximize"}
}

// OptionalSense is Sense, or nil if the mapping has neither key.
func (k Key) OptionalSense() *Goal {
	if !k.Get("minimize").Given() && !k.Get("maximize").Given() {
		return nil
	}
	return new(k.Sense())
}

// Goal reads a mapping such as {minimize: cost}, which may have the further keys too. It is nil when absent.
func (k Key) Goal(further ...string) *Goal {
	if !k.Given() {
		return nil
	}
	if k.n.shape != mapping {
		k.Expected("a goal such as {minimize: cost}")
		return &Goal{}
	}
	k.Mapping(slices.Concat(senseKeys, further)...)
	return new(k.Sense())
}

// Goals reads a list of different goals, and returns each one's mapping too.
func (k Key) Goals(further ...string) (goals []Goal, items []Key) {
	items = k.Items("a list such as [{minimize: cost}, {minimize: co2}]")
	if len(items) > maxGoals {
		k.Fail("has %d goals, and the limit is %d", len(items), maxGoals)
		return nil, nil
	}
	for _, item := range items {
		goal := *item.Goal(further...)
		text := goal.Expression.Value
		if text != "" && slices.ContainsFunc(goals, func(other Goal) bool { return other.Expression.Value == text }) {
			item.Fail("%q is listed twice", abbreviate(text))
		}
		goals = append(goals, goal)
	}
	return goals, items
}

// Place is where a key that is given stands.
func (k Key) Place() inputerr.Place { return k.p.place(k.n) }

// InWords lists words for a message, as in "a, b and c".
func InWords(words []string, conjunction string) string { return inWords(words, conjunction) }
