package studyfile

import (
	"errors"
	"io"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/ecosweep/ecosweep/internal/inputerr"
)

const (
	// MaxBytes bounds a study file, also once its aliases are written out.
	MaxBytes = 4 << 20
	// maxDepth bounds the nesting of lists and mappings. A study needs 7 levels.
	maxDepth = 32
)

type shape uint8

const (
	null shape = iota
	scalar
	list
	mapping
)

// node is a YAML value with its aliases and merge keys resolved. A nil node is an absent key.
type node struct {
	shape    shape
	text     string // of a scalar
	quoted   bool   // a scalar that is text whatever it looks like
	children []*node
	key      string // under which it stands in a mapping
	line     int
	parent   *node
}

// path gives the keys that lead to the node, as in scenarios.vary.fee.
func (n *node) path() string {
	var keys []string
	for ; n != nil; n = n.parent {
		if n.key != "" {
			keys = append(keys, abbreviate(n.key))
		}
	}
	slices.Reverse(keys)
	return strings.Join(keys, ".")
}

// get returns a mapping's value for the key, or nil.
func (n *node) get(key string) *node {
	if n != nil && n.shape == mapping {
		for _, child := range n.children {
			if child.key == key {
				return child
			}
		}
	}
	return nil
}

// abbreviate keeps a message short when a whole misread file stands where a word should.
func abbreviate(text string) string {
	const longest = 80
	if len(text) <= longest {
		return text
	}
	return strings.ToValidUTF8(text[:longest], "") + "…"
}

// decode reads the file's one document. It returns nil after a fault that leaves nothing to check.
func (p *parser) decode(text string) *node {
	var document *yaml.Node
	for decoder := yaml.NewDecoder(strings.NewReader(text)); ; {
		var next yaml.Node
		if err := decoder.Decode(&next); errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			p.syntaxError(err, text)
			return nil
		}
		if len(next.Content) == 0 || next.Content[0].ShortTag() == "!!null" {
			continue
		}
		if document != nil {
			p.failAt(next.Line, "a second YAML document starts here; a file holds one study")
			return nil
		}
		document = next.Content[0]
	}
	if document == nil {
		p.failAt(0, "the file is empty; `ecosweep init` writes an example to start from")
		return nil
	}
	budget := MaxBytes
	if !p.withinLimits(document, 1, &budget) {
		return nil
	}
	root := &node{line: document.Line}
	p.convert(document, root)
	return root
}

const tooDeep = "lists and mappings are nested more than %d deep"

// withinLimits walks the document as its aliases expand it, and stops at the first excess.
// An alias that contains itself counts as too deep.
func (p *parser) withinLimits(y *yaml.Node, depth int, budget *int) bool {
	if y.Kind == yaml.AliasNode {
		return p.withinLimits(y.Alias, depth, budget)
	}
	*budget -= len(y.Value) + 1
	switch {
	case depth > maxDepth:
		p.failAt(y.Line, tooDeep, maxDepth)
		return false
	case *budget < 0:
		p.failAt(y.Line, "with its aliases written out, the study is larger than the limit of %d MiB", MaxBytes>>20)
		return false
	}
	for _, child := range y.Content {
		if !p.withinLimits(child, depth+1, budget) {
			return false
		}
	}
	return true
}

func unalias(y *yaml.Node) *yaml.Node {
	if y.Kind == yaml.AliasNode {
		return y.Alias
	}
	return y
}

func (p *parser) convert(y *yaml.Node, n *node) {
	y = unalias(y)
	if !strings.HasPrefix(y.ShortTag(), "!!") {
		p.fail(n, "the YAML tag %s means nothing here; put text that starts with ! in quotes", abbreviate(y.Tag))
	}
	switch {
	case y.Kind == yaml.SequenceNode:
		n.shape = list
		for _, item := range y.Content {
			child := &node{line: item.Line, parent: n}
			p.convert(item, child)
			n.children = append(n.children, child)
		}
	case y.Kind == yaml.MappingNode:
		n.shape = mapping
		p.addEntries(y, n, map[string]bool{})
	case y.ShortTag() != "!!null":
		n.shape, n.text = scalar, y.Value
		n.quoted = y.Style != 0 && y.ShortTag() == "!!str"
	}
}

// addEntries adds a mapping's entries to n in order, but for the keys that are taken.
// The mapping's own keys win over those that it merges in with `<<`.
func (p *parser) addEntries(y *yaml.Node, n *node, taken map[string]bool) {
	own := p.ownKeys(y, n, taken)
	for pair := range slices.Chunk(y.Content, 2) {
		if text, ok := own[pair[0]]; ok {
			child := &node{key: text, line: pair[0].Line, parent: n}
			p.convert(pair[1], child)
			n.children = append(n.children, child)
		} else if pair[0].ShortTag() == "!!merge" {
			p.merge(unalias(pair[1]), n, taken)
		}
	}
}

// ownKeys returns the text of the mapping's valid keys that were not taken, and takes them.
func (p *parser) ownKeys(y *yaml.Node, n *node, taken map[string]bool) map[*yaml.Node]string {
	own, lines := map[*yaml.Node]string{}, map[string]int{}
	for pair := range slices.Chunk(y.Content, 2) {
		key, at := unalias(pair[0]), &node{line: pair[0].Line, parent: n}
		switch text := strings.TrimSpace(key.Value); {
		case key.ShortTag() == "!!merge":
		case key.Kind != yaml.ScalarNode || text == "":
			p.fail(at, "a key must be a name; put a name that starts with [ or { in quotes")
		case lines[text] > 0:
			p.fail(at, "the key %q is repeated; it is first given on line %d", abbreviate(text), lines[text])
		default:
			lines[text] = at.line
			if !taken[text] {
				own[pair[0]], taken[text] = text, true
			}
		}
	}
	return own
}

func (p *parser) merge(source *yaml.Node, n *node, taken map[string]bool) {
	switch source.Kind {
	case yaml.MappingNode:
		p.addEntries(source, n, taken)
	case yaml.SequenceNode:
		for _, item := range source.Content {
			p.merge(unalias(item), n, taken)
		}
	default:
		p.fail(n, "<< merges a mapping, not %q", abbreviate(source.Value))
	}
}

func (p *parser) place(n *node) inputerr.Place {
	return inputerr.Place{File: p.file, Line: n.line, Detail: n.path()}
}
