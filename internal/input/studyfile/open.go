package studyfile

import (
	"slices"

	"github.com/ecosweep/ecosweep/internal/input/design"
)

// Open returns the design. For a table design, tableFile is the content of the file at s.Path,
// and s.Vary becomes one entry for each of its columns, in their order, before the policies.
func (s *Scenarios) Open(tableFile []byte) (design.Design, error) {
	futures, err := s.openFutures(tableFile)
	if err != nil || len(s.Policies()) == 0 {
		return futures, err
	}
	crossed, err := design.Cross(futures, len(s.Uncertain()), valuesOf(s.Policies()))
	if err != nil {
		return nil, s.Place.Errorf("%v", err)
	}
	return crossed, nil
}

func (s *Scenarios) openFutures(tableFile []byte) (design.Design, error) {
	if s.Design == design.Files {
		return design.OfFiles(s.FileLabels), nil
	}
	if s.Design == design.Table {
		return s.openTable(tableFile)
	}
	plan := s.plan()
	if err := s.addCorrelations(&plan); err != nil {
		return nil, err
	}
	futures, err := design.New(plan)
	if err != nil {
		return nil, s.explainDesignError(err)
	}
	return futures, nil
}

// Uncertain returns the parameters of the futures: those under `vary`.
func (s *Scenarios) Uncertain() []Parameter { return slices.Clip(s.Vary[:firstPolicy(s.Vary)]) }

// Policies returns the parameters under `cross`, which are the last of Vary.
func (s *Scenarios) Policies() []Parameter { return s.Vary[firstPolicy(s.Vary):] }

func firstPolicy(parameters []Parameter) int {
	first := len(parameters)
	for first > 0 && parameters[first-1].Policy {
		first--
	}
	return first
}

// plan describes the futures.
func (s *Scenarios) plan() design.Plan {
	return design.Plan{Kind: s.Design, Samples: s.Samples, Seed: s.Seed, Levels: s.Levels, Values: valuesOf(s.Uncertain())}
}

func valuesOf(parameters []Parameter) []design.Values {
	values := make([]design.Values, len(parameters))
	for i, parameter := range parameters {
		values[i] = parameter.Values
	}
	return values
}

func names(parameters []Parameter) []string {
	texts := make([]string, len(parameters))
	for i, parameter := range parameters {
		texts[i] = parameter.Name.Value
	}
	return texts
}

// positions maps each parameter's name to its place.
func positions(parameters []Parameter) map[string]int {
	index := make(map[string]int, len(parameters))
	for i, parameter := range parameters {
		index[parameter.Name.Value] = i
	}
	return index
}
