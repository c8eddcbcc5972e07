package sweep

import (
	"context"
	"path/filepath"

	"github.com/ecosweep/ecosweep/internal/input/design"
	"github.com/ecosweep/ecosweep/internal/input/modelfile"
	"github.com/ecosweep/ecosweep/internal/input/spreadsheet"
	"github.com/ecosweep/ecosweep/internal/inputerr"
	"github.com/ecosweep/ecosweep/models"
	"github.com/ecosweep/ecosweep/proto"
)

// LoadDesign returns a study's design and the names of its parameters. It reads the model only
// where the design depends on it, so that model files can be made from the design.
func LoadDesign(ctx context.Context, path string, modelKinds []*models.Kind) (design.Design, []string, error) {
	text, err := spreadsheet.ReadFile(path)
	if err != nil {
		return nil, nil, err
	}
	s, folder := &Study{bundle: &proto.Bundle{Study: text}}, filepath.Dir(path)
	if err := s.parse(path, modelKinds); err != nil {
		return nil, nil, err
	}
	scenarios := s.spec.Scenarios
	if scenarios == nil {
		return nil, nil, inputerr.Place{File: path}.Errorf("the study has no `scenarios`")
	}
	if scenarios.Design == design.Files {
		if scenarios.FileLabels, err = modelfile.Find(folder, scenarios.Path.Value); err != nil {
			return nil, nil, scenarios.Path.Place.Errorf("%v", err)
		}
	}
	var files spreadsheet.Files
	if scenarios.HasEach() {
		scenarios.Files.Value = "" // the matches are those of `model`
		if files, err = s.modelFiles(folder); err != nil {
			return nil, nil, err
		}
	}
	if scenarios.Design == design.Table {
		if s.bundle.ScenarioTable, err = spreadsheet.ReadFile(resolve(folder, scenarios.Path.Value)); err != nil {
			return nil, nil, err
		}
	}
	opened, err := s.openDesign(ctx, resolve(folder, s.spec.Model.Path.Value), files)
	names := make([]string, len(scenarios.Vary))
	for i, parameter := range scenarios.Vary {
		names[i] = parameter.Name.Value
	}
	return opened, names, err
}
