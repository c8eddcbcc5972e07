package studyfile

import (
	"slices"

	"github.com/ecosweep/ecosweep/internal/inputerr"
)

// AnalysisKind is what reading a study needs to know of a kind of analysis.
type AnalysisKind struct {
	// Name is the word under `kind`.
	Name string
	// Schema is the JSON Schema of the mapping under `analysis`, without `kind`. Its `properties` are
	// the valid keys. It may refer to the definitions in study.schema.json.
	Schema string
	// Parse reads that mapping, whose keys are already checked. It is absent in a study with no `analysis`.
	Parse func(Key) Settings
}

// Settings are the keys of one analysis, as read.
type Settings interface {
	// Resolve writes them, defaults included, so that Parse reads the same again.
	// A checkpoint resumes only while this stays the same.
	Resolve(*Object)
	// Choices are the parameters that the analysis sets itself, or nil.
	Choices() []Parameter
	// Points is the number in a scenario as far as the keys tell, and at least 1.
	Points() float64
}

// Analysis is the part of a study under `analysis`.
type Analysis struct {
	Kind Text
	// Settings is what the kind's Parse returned, and Choose its Choices. Both are nil if Parse was given no kinds.
	Settings Settings
	Choose   []Parameter
}

func analysisVariants(kinds []AnalysisKind) variants {
	v := variants{noun: "analysis", selector: "kind"}
	for _, kind := range kinds {
		v.kinds = append(v.kinds, variant{kind.Name, kind.keys()})
	}
	return v
}

func (p *parser) analysis(n *node) Analysis {
	var a Analysis
	switch {
	case len(p.kinds) == 0:
		return a
	case n == nil:
		a.Kind = Text{Value: p.kinds[0].Name, Place: inputerr.Place{File: p.file}}
	default:
		a.Kind = Text{Value: p.choose(n, analysisVariants(p.kinds)), Place: p.place(n)}
	}
	if at := slices.IndexFunc(p.kinds, func(kind AnalysisKind) bool { return kind.Name == a.Kind.Value }); at >= 0 {
		a.Settings = p.kinds[at].Parse(Key{p, n})
		a.Choose = a.Settings.Choices()
	}
	return a
}

func (a *Analysis) pointsPerScenario() float64 {
	if a.Settings == nil {
		return 1
	}
	return a.Settings.Points()
}

func (a *Analysis) json() []byte {
	var o Object
	o.Text("kind", a.Kind.Value)
	if a.Settings != nil {
		a.Settings.Resolve(&o)
	}
	return o.members.json()
}
