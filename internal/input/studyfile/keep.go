package studyfile

import "slices"

var keepWords = []string{"variables", "duals"}

// Keep says which detail tables to write.
type Keep struct {
	Variables, Duals bool
	// VariablePatterns and DualPatterns select the names to write. Without any, all are written.
	VariablePatterns, DualPatterns []Text
}

func (p *parser) keep(n *node) Keep {
	switch {
	case n == nil:
		return Keep{Variables: true}
	case n.shape == null:
		p.expected(n, "a list such as [variables, duals], or [] for no detail tables")
	case n.shape == mapping:
		return p.keepPatterns(n)
	}
	var words []string
	for _, item := range p.oneOrMore(n, "a list such as [variables, duals]") {
		words = append(words, p.word(item, keepWords, ""))
	}
	return Keep{Variables: slices.Contains(words, "variables"), Duals: slices.Contains(words, "duals")}
}

func (p *parser) keepPatterns(n *node) Keep {
	p.object(n, keepWords)
	patterns := func(key string) []Text {
		const what = `names or patterns such as ["cap_*"]`
		child := n.get(key)
		if child != nil && child.shape == null {
			p.expected(child, what)
		}
		return p.texts(child, what)
	}
	k := Keep{VariablePatterns: patterns("variables"), DualPatterns: patterns("duals")}
	k.Variables, k.Duals = k.VariablePatterns != nil, k.DualPatterns != nil
	return k
}

func (k Keep) json() []byte {
	if k.VariablePatterns != nil || k.DualPatterns != nil {
		var o object
		o.addFilled("variables", array(k.VariablePatterns, Text.json))
		o.addFilled("duals", array(k.DualPatterns, Text.json))
		return o.json()
	}
	var words []string
	if k.Variables {
		words = append(words, "variables")
	}
	if k.Duals {
		words = append(words, "duals")
	}
	return array(words, quote)
}
