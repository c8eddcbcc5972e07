package sweep

import (
	"bytes"
	"context"
	"crypto/sha256"
	"fmt"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ecosweep/ecosweep/internal/analysis"
	"github.com/ecosweep/ecosweep/internal/input/design"
	"github.com/ecosweep/ecosweep/internal/input/instance"
	"github.com/ecosweep/ecosweep/internal/input/modeldiff"
	"github.com/ecosweep/ecosweep/internal/input/modelfile"
	"github.com/ecosweep/ecosweep/internal/input/spreadsheet"
	"github.com/ecosweep/ecosweep/internal/inputerr"
	"github.com/ecosweep/ecosweep/models"
	"github.com/ecosweep/ecosweep/proto"
)

// Fetch returns the content of one of the files that are the scenarios' models, by its number.
// Those files are in no bundle; the loaded study serves them with ReadFileAt.
type Fetch func(ctx context.Context, file int64) ([]byte, error)

// scenarioFiles is the part of a study whose scenarios each have their own model file.
type scenarioFiles struct {
	paths []string // of a loaded study
	fetch Fetch
	// first is the first file, whose order the others take, so that a basis of one suits the next.
	first *modeldiff.Reference
	// deltas spare a loaded study parsing again the files that differ from base, the first, in numbers alone.
	deltas     map[int64]*modeldiff.Delta
	base       *models.Problem
	deltaBytes int
}

// maxDeltaBytes bounds the memory of the deltas. Files beyond it are parsed again.
const maxDeltaBytes = 128 << 20

// remember keeps a reordered file as a delta, if it can.
func (f *scenarioFiles) remember(number int64, p *models.Problem) {
	if f.base == nil {
		f.base, f.deltas = modeldiff.Clone(p), map[int64]*modeldiff.Delta{}
	}
	if f.deltaBytes >= maxDeltaBytes {
		return
	}
	if delta := modeldiff.NewDelta(f.base, p); delta != nil {
		f.deltas[number] = delta
		f.deltaBytes += delta.Bytes()
	}
}

// listScenarioFiles finds the scenarios' files, and returns the first as the model's own.
func (s *Study) listScenarioFiles() (spreadsheet.Files, error) {
	pattern := s.spec.Scenarios.ModelFiles()
	if s.kind.Read == nil {
		return nil, pattern.Place.Errorf("a file for each scenario needs a model of the kind file, not %s", s.kind.Name)
	}
	paths, err := modelfile.Find(s.givenFolder, pattern.Value)
	if err != nil {
		return nil, pattern.Place.Errorf("%v", err)
	}
	s.files = &scenarioFiles{fetch: s.FetchFile}
	for _, path := range paths {
		s.files.paths = append(s.files.paths, resolve(s.givenFolder, path))
		s.furtherFiles().Scenarios = append(s.furtherFiles().Scenarios, digest(path, nil))
	}
	data, err := spreadsheet.ReadFile(s.files.paths[0])
	return spreadsheet.Files{filepath.Base(paths[0]): data}, err
}

// FetchFile is the Fetch of a loaded study.
func (s *Study) FetchFile(_ context.Context, file int64) ([]byte, error) {
	path, err := s.scenarioPath(file)
	if err != nil {
		return nil, err
	}
	return os.ReadFile(path)
}

func (s *Study) scenarioPath(file int64) (string, error) {
	if s.files == nil || file < 0 || file >= int64(len(s.files.paths)) {
		return "", fmt.Errorf("the study has no model file %d", file)
	}
	return s.files.paths[file], nil
}

// ReadFileAt reads a piece of one of the scenarios' model files, as an io.ReaderAt does.
func (s *Study) ReadFileAt(file int64, piece []byte, offset int64) (int, error) {
	path, err := s.scenarioPath(file)
	if err != nil {
		return 0, err
	}
	opened, err := os.Open(path)
	if err != nil {
		return 0, err
	}
	defer func() { _ = opened.Close() }() // it was only read
	return opened.ReadAt(piece, offset)
}

// fileLabels are the files' names, with as much of their folders as tells them apart.
func fileLabels(files []*proto.FileDigest) []string {
	shared := ""
	if len(files) > 0 {
		shared, _ = path.Split(files[0].Path)
	}
	for _, file := range files {
		for !strings.HasPrefix(file.Path, shared) {
			shared, _ = path.Split(strings.TrimSuffix(shared, "/"))
		}
	}
	labels := make([]string, len(files))
	for i, file := range files {
		labels[i] = strings.TrimPrefix(file.Path, shared)
	}
	return labels
}

// scenariosPerFile is more than 1 where policies are crossed with the files.
func (s *Study) scenariosPerFile() int64 {
	return s.shared.Scenarios() / int64(len(s.bundle.ModelFiles.Scenarios))
}

// useScenarioFiles has each scenario built from its own file.
func (s *Study) useScenarioFiles(firstLabel string) error {
	count, pattern := int64(len(s.bundle.ModelFiles.Scenarios)), s.spec.Scenarios.ModelFiles()
	if s.spec.Scenarios.Design != design.Files && count != s.shared.Scenarios() {
		return pattern.Place.Errorf("%q matches %d files, and the design has %d scenarios; it needs one file for each", pattern.Value, count, s.shared.Scenarios())
	}
	s.files.first = modeldiff.NewReference(firstLabel, s.shared.Builder.File())
	s.shared.OwnModel = func(ctx context.Context, scenario int64) (*instance.Model, error) {
		file, err := s.fetchModel(ctx, scenario/s.scenariosPerFile())
		if err != nil {
			return nil, err
		}
		return s.prepareModel(file)
	}
	return nil
}

// fetchModel returns a scenario's model in the order of the first.
func (s *Study) fetchModel(ctx context.Context, number int64) (modelFile, error) {
	known := s.bundle.ModelFiles.Scenarios[number]
	data, err := s.files.fetch(ctx, number)
	if err != nil {
		return modelFile{}, fmt.Errorf("reading %s: %w", known.Path, err)
	}
	if sum := sha256.Sum256(data); !bytes.Equal(sum[:], known.Sha256) {
		return modelFile{}, fmt.Errorf("%s has changed since the study was started", known.Path)
	}
	if delta := s.files.deltas[number]; delta != nil {
		return modelFile{known.Path, known.Sha256, delta.Problem()}, nil
	}
	problem, err := s.kind.Read(known.Path, data)
	if err != nil {
		return modelFile{}, err
	}
	s.files.first.Reorder(problem)
	return modelFile{known.Path, known.Sha256, problem}, nil
}

func (s *Study) prepareModel(file modelFile) (*instance.Model, error) {
	if first := s.files.first.Problem; s.shared.UsesOwnObjective && (file.problem.Maximize != first.Maximize || file.problem.Objective != first.Objective) {
		return nil, inputerr.Place{File: file.label}.Errorf("its objective is not that of the first file, or has the other sense; say in `analysis` what to minimize or maximize")
	}
	return s.shared.Builder.Prepare(file.problem)
}

// learnScenarioFiles adds what the scenarios' files mean for the tables. A study that is being loaded
// builds every file's scenario, to find faults before any work, and notes in its bundle what it learns.
func (s *Study) learnScenarioFiles(ctx context.Context, choices []spreadsheet.Value, found *measureList, patterns *unmatched) error {
	list := s.bundle.ModelFiles
	known := maps.Clone(found.seen)
	err := s.readEach(ctx, s.files.paths, func(i int, file modelFile) error {
		list.Scenarios[i].Sha256 = file.sha256
		s.files.first.Reorder(file.problem)
		if !s.shared.Plain {
			s.files.remember(int64(i), file.problem)
		}
		in, err := s.checkScenarioFile(file, slices.Concat(s.shared.VaryAt(int64(i)*s.scenariosPerFile()), choices))
		if err != nil {
			return fmt.Errorf("%w\n  (in %s)", err, file.label)
		}
		patterns.see(in)
		list.Mixed = list.Mixed || analysis.SizeOf(in).Mixed
		for _, m := range in.Problem.Measures {
			if !known[m.Name] {
				known[m.Name] = true
				list.Measures = append(list.Measures, &proto.FileMeasure{Name: m.Name, Unit: m.Unit, Meaning: m.Meaning})
			}
		}
		return nil
	})
	for _, m := range list.Measures {
		found.columns = append(found.columns, analysis.MeasureColumn{Field: measureField(m.Name, m.Unit, m.Meaning), Measure: m.Name})
	}
	s.shape.Linear = s.shape.Linear && !list.Mixed
	return err
}

func (s *Study) checkScenarioFile(file modelFile, parameters []spreadsheet.Value) (*instance.Instance, error) {
	model, err := s.prepareModel(file)
	if err != nil {
		return nil, err
	}
	in, err := s.shared.Builder.BuildFrom(model, parameters)
	if err != nil {
		return nil, err
	}
	return in, s.checkInstance(in)
}
