package sweep

import (
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/ecosweep/ecosweep/internal/input/spreadsheet"
	"github.com/ecosweep/ecosweep/models"
	"github.com/ecosweep/ecosweep/proto"
)

const (
	// filesAtOnce bounds the models that are in memory together while a study's files are checked.
	filesAtOnce = 8
	// A thousand files of one exporter tend to give the same warning, and need not give it a thousand times.
	maxFileWarnings = 20
)

// modelFile is a model file that has been read.
type modelFile struct {
	label   string // its path as messages show it
	sha256  []byte
	problem *models.Problem
}

// readEach reads model files on several cores, a few at a time, and hands them over in order.
func (s *Study) readEach(ctx context.Context, paths []string, use func(i int, file modelFile) error) error {
	window := min(filesAtOnce, runtime.GOMAXPROCS(0))
	for first := 0; first < len(paths); first += window {
		files, faults := make([]modelFile, min(window, len(paths)-first)), make([]error, window)
		var reading errgroup.Group
		for k := range files {
			reading.Go(func() error {
				files[k], faults[k] = s.readModelFile(paths[first+k])
				return faults[k]
			})
		}
		if reading.Wait() != nil {
			return errors.Join(faults...)
		}
		for k, file := range files {
			s.takeFileWarnings(file)
			if err := cmp.Or(ctx.Err(), use(first+k, file)); err != nil {
				return err
			}
		}
	}
	return nil
}

func (s *Study) readModelFile(label string) (modelFile, error) {
	data, err := spreadsheet.ReadFile(label)
	if err != nil {
		return modelFile{}, err
	}
	sum := sha256.Sum256(data)
	problem, err := s.kind.Read(label, data)
	return modelFile{label, sum[:], problem}, err
}

// takeFileWarnings moves a file's warnings to the study, unless another file has given the same.
func (s *Study) takeFileWarnings(file modelFile) {
	for _, warning := range file.problem.Warnings {
		_, cause, _ := strings.Cut(strings.TrimPrefix(warning, file.label), ": ")
		known := slices.ContainsFunc(s.warnings, func(w string) bool { return strings.HasSuffix(w, cause) })
		if !known && len(s.warnings) < maxFileWarnings {
			s.warnings = append(s.warnings, warning)
		}
	}
	file.problem.Warnings = nil
}

// furtherFiles returns the bundle's list of further model files, which a study without any leaves out.
func (s *Study) furtherFiles() *proto.ModelFiles {
	if s.bundle.ModelFiles == nil {
		s.bundle.ModelFiles = &proto.ModelFiles{}
	}
	return s.bundle.ModelFiles
}

func digest(path string, sum []byte) *proto.FileDigest {
	return &proto.FileDigest{Path: strings.ToValidUTF8(filepath.ToSlash(path), "?"), Sha256: sum}
}
