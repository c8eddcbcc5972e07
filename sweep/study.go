// Package sweep runs a study: it has its analysis plan tasks and solve them, and merges the answers
// into tables. It knows no transport, and no one model or analysis.
// Whatever carries its tasks sees only bytes,
// and the same study gives the same tasks and the same tables however they are carried.
package sweep

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	protobuf "google.golang.org/protobuf/proto"

	"github.com/ecosweep/ecosweep/internal/analysis"
	"github.com/ecosweep/ecosweep/internal/analysis/kinds"
	"github.com/ecosweep/ecosweep/internal/input/design"
	"github.com/ecosweep/ecosweep/internal/input/instance"
	"github.com/ecosweep/ecosweep/internal/input/modeldiff"
	"github.com/ecosweep/ecosweep/internal/input/spreadsheet"
	"github.com/ecosweep/ecosweep/internal/input/studyfile"
	"github.com/ecosweep/ecosweep/internal/inputerr"
	"github.com/ecosweep/ecosweep/internal/record"
	"github.com/ecosweep/ecosweep/models"
	"github.com/ecosweep/ecosweep/proto"
)

// ErrUnknownKind says that a study names a model which this program does not have.
var ErrUnknownKind = errors.New("unknown model kind")

// Options are what a run adds to a study file.
type Options struct {
	// Set holds overrides of the form ADDRESS=VALUE.
	Set []string
	// Audit is the number of points to solve again, cold and with presolve off.
	Audit int
	// Plain turns every fast path off.
	Plain bool
	// Kinds are the models that the study may name.
	Kinds []*models.Kind
}

// Study is a checked study with its inputs in memory, all but its scenarios' own model files.
// It is safe for concurrent use.
type Study struct {
	bundle      *proto.Bundle
	folder      string // of the study file; empty for a study opened from its bundle
	givenFolder string // the same, as the user wrote it
	spec        *studyfile.Spec
	kind        *models.Kind
	shared      *analysis.Study // what the analysis sees
	analysis    analysis.Analysis
	shape       analysis.Shape
	typical     *instance.Instance // the first scenario, or a typical one of a sample
	layout      *record.Layout
	audit       int
	warnings    []string
	// responses are those of the parameters that are given by files, and reference is the model's own
	// file while they are read and verified.
	responses map[string]*modeldiff.Response
	reference *modeldiff.Reference
	files     *scenarioFiles // nil unless each scenario has its own
	// localWarnings are about the study's folder, which is no part of the study or its findings.
	localWarnings []string
}

// Load reads a study and the files that it names, and checks all that can be checked without solving.
func Load(ctx context.Context, path string, options Options) (*Study, error) {
	text, err := spreadsheet.ReadFile(path)
	if err != nil {
		return nil, err
	}
	s := &Study{
		bundle: &proto.Bundle{FileName: filepath.Base(path), Study: text, Set: options.Set, Plain: options.Plain},
		audit:  options.Audit, givenFolder: filepath.Dir(path),
	}
	if s.folder, err = filepath.Abs(filepath.Dir(path)); err != nil {
		return nil, err
	}
	if err := s.parse(path, options.Kinds); err != nil {
		return nil, err
	}
	if err := s.collectFiles(filepath.Dir(path)); err != nil {
		return nil, err
	}
	if err := s.prepare(ctx); err != nil {
		return nil, err
	}
	if err := s.verifyExports(ctx); err != nil {
		return nil, err
	}
	return s, nil
}

// Open is Load from another study's Bundle. It touches no file.
func Open(ctx context.Context, bundle []byte, kinds []*models.Kind) (*Study, error) {
	return OpenWith(ctx, bundle, kinds, func(context.Context, int64) ([]byte, error) {
		return nil, errors.New("a study with a model file for each scenario must be opened with OpenWith")
	})
}

// OpenWith is Open for any study, also one with a model file for each scenario.
func OpenWith(ctx context.Context, bundle []byte, kinds []*models.Kind, fetch Fetch) (*Study, error) {
	s := &Study{bundle: &proto.Bundle{}}
	if err := protobuf.Unmarshal(bundle, s.bundle); err != nil {
		return nil, fmt.Errorf("reading a study's bundle: %w", err)
	}
	if err := s.parse(s.bundle.FileName, kinds); err != nil {
		return nil, err
	}
	if s.bundle.GetModelFiles().GetScenarios() != nil {
		s.files = &scenarioFiles{fetch: fetch}
	}
	if err := s.prepare(ctx); err != nil {
		return nil, err
	}
	return s, nil
}

// Name is the study file's name without its extension. A loaded study.yaml is named after its folder.
func (s *Study) Name() string {
	stem := strings.TrimSuffix(s.bundle.FileName, filepath.Ext(s.bundle.FileName))
	if folder := filepath.Base(s.folder); stem == "study" && s.folder != "" && folder != string(filepath.Separator) {
		return strings.ToValidUTF8(folder, "?")
	}
	return stem
}

// Warnings are what a user should read before the run.
func (s *Study) Warnings() []string { return slices.Concat(s.localWarnings, s.warnings) }

// Bundle is the study with every file that it reads, but for those that Fetch gets. The same study gives the same bytes.
func (s *Study) Bundle() []byte { return marshal(s.bundle) }

// marshal cannot fail: only text that is not UTF-8 could make it, and parse refuses that.
func marshal(message protobuf.Message) []byte {
	data, _ := protobuf.MarshalOptions{Deterministic: true}.Marshal(message)
	return data
}

func (s *Study) parse(name string, modelKinds []*models.Kind) (err error) {
	s.bundle.FileName = strings.ToValidUTF8(s.bundle.FileName, "?")
	for _, set := range s.bundle.Set {
		if set != strings.ToValidUTF8(set, "") {
			return inputerr.Place{File: "--set"}.Errorf("%q is not UTF-8 text", set)
		}
	}
	if s.spec, err = studyfile.Parse(name, s.bundle.Study, kinds.Formats()...); err != nil {
		return err
	}
	if err := s.spec.Override(s.bundle.Set); err != nil {
		return err
	}
	wanted := s.spec.Model.Kind
	var names []string
	for _, kind := range modelKinds {
		names = append(names, kind.Name)
		if kind.Name == wanted.Value {
			s.kind = kind
		}
	}
	if s.kind == nil {
		return inputerr.Because(wanted.Place.Errorf("unknown model kind %q (there are %s)%s", wanted.Value, strings.Join(names, ", "), inputerr.Suggest(wanted.Value, names)), ErrUnknownKind)
	}
	return nil
}

// openDesign returns nil for a study of one scenario.
func (s *Study) openDesign(ctx context.Context, modelLabel string, files spreadsheet.Files) (design.Design, error) {
	if s.spec.Scenarios == nil {
		return nil, nil
	}
	if s.spec.Scenarios.HasEach() {
		if err := instance.ExpandEach(ctx, s.spec, s.kind, modelLabel, files); err != nil {
			return nil, err
		}
	}
	return s.spec.Scenarios.Open(s.bundle.ScenarioTable)
}

func (s *Study) prepare(ctx context.Context) (err error) {
	modelPath := s.spec.Model.Path.Value
	if s.files != nil {
		modelPath = s.bundle.ModelFiles.Scenarios[0].Path
		s.spec.Scenarios.FileLabels = fileLabels(s.bundle.ModelFiles.Scenarios)
	}
	modelLabel := modelPath
	if s.folder != "" {
		modelLabel = resolve(s.givenFolder, modelPath)
	}
	s.shared = &analysis.Study{Spec: s.spec, Plain: s.bundle.Plain}
	files := spreadsheet.Files{}
	for _, file := range s.bundle.Model {
		files[file.Name] = file.Data
	}
	if s.shared.Design, err = s.openDesign(ctx, modelLabel, files); err != nil {
		return err
	}
	if s.shared.Builder, err = instance.NewBuilder(s.spec, s.kind, modelLabel, files); err != nil {
		return err
	}
	if s.analysis, err = s.spec.Analysis.Settings.(analysis.Settings).Open(s.shared); err != nil {
		return err
	}
	s.warnings = s.shared.Builder.Warnings()
	if s.shared.Design != nil {
		s.warnings = slices.Concat(s.warnings, s.spec.Scenarios.Warnings)
	}
	if err := s.followExports(ctx, modelLabel); err != nil {
		return err
	}
	if s.files != nil {
		if err := s.useScenarioFiles(modelLabel); err != nil {
			return err
		}
	}
	if err := s.preflight(ctx); err != nil {
		return err
	}
	s.warnings = append(s.warnings, s.shape.Warnings...)
	if prober, ok := s.analysis.(analysis.Prober); ok {
		return prober.Probe(ctx, s.shared.NewScenario(nil, 0))
	}
	return nil
}
