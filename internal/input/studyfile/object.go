package studyfile

import "github.com/ecosweep/ecosweep/internal/input/design"

// Object is a mapping of the resolved study, as an analysis writes it. It keeps the order of its
// keys, and leaves out one whose text, list or mapping is empty.
type Object struct{ members object }

// Text adds a text.
func (o *Object) Text(key, text string) { o.members.addText(key, text) }

// Texts adds a list of texts.
func (o *Object) Texts(key string, texts []Text) { o.members.addFilled(key, array(texts, Text.json)) }

// Number adds a number.
func (o *Object) Number(key string, value float64) { o.members.add(key, numberJSON(value)) }

// Numbers adds a list of numbers.
func (o *Object) Numbers(key string, values []float64) {
	o.members.addFilled(key, array(values, numberJSON))
}

// Seed adds the key `seed`.
func (o *Object) Seed(seed uint64) { o.members.add("seed", integerJSON(seed)) }

// CountOrExact adds the word exact, or a count unless it is 0.
func (o *Object) CountOrExact(key string, count int64, isExact bool) {
	if isExact {
		o.Text(key, exact)
	} else if count > 0 {
		o.members.add(key, integerJSON(count))
	}
}

// Mapping adds another object.
func (o *Object) Mapping(key string, inner Object) { o.members.addFilled(key, inner.members.json()) }

// Mappings adds a list of objects.
func (o *Object) Mappings(key string, items []Object) {
	o.members.addFilled(key, array(items, func(item Object) []byte { return item.members.json() }))
}

// Levels adds a mapping with `values` or `range`.
func (o *Object) Levels(key string, levels design.Levels) {
	o.members.add(key, valuesObject(levels).json())
}

// Choices adds parameters.
func (o *Object) Choices(key string, choices []Parameter) {
	o.members.addFilled(key, parametersJSON(choices))
}

// Sense adds the key `minimize` or `maximize`, unless the goal is nil.
func (o *Object) Sense(goal *Goal) {
	switch {
	case goal == nil:
	case goal.Maximize:
		o.members.add("maximize", goal.Expression.json())
	default:
		o.members.add("minimize", goal.Expression.json())
	}
}

// Goal adds a mapping such as {minimize: cost}, unless the goal is nil.
func (o *Object) Goal(key string, goal *Goal) {
	var inner Object
	inner.Sense(goal)
	o.Mapping(key, inner)
}

// Goals adds a list of goals.
func (o *Object) Goals(key string, goals []Goal) {
	items := make([]Object, len(goals))
	for i := range goals {
		items[i].Sense(&goals[i])
	}
	o.Mappings(key, items)
}
