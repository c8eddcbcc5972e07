package sweep

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ecosweep/ecosweep/internal/input/design"
	"github.com/ecosweep/ecosweep/internal/input/modeldata"
	"github.com/ecosweep/ecosweep/internal/input/spreadsheet"
	"github.com/ecosweep/ecosweep/internal/input/studyfile"
	"github.com/ecosweep/ecosweep/models"
	"github.com/ecosweep/ecosweep/proto"
)

func resolve(folder, relative string) string {
	if filepath.IsAbs(relative) {
		return relative
	}
	return filepath.Join(folder, relative)
}

// locate resolves a path of the study file, and blames its line if nothing is there.
func locate(folder string, given studyfile.Text) (string, error) {
	full := resolve(folder, given.Value)
	if _, err := os.Stat(full); errors.Is(err, fs.ErrNotExist) {
		return "", given.Place.Errorf("%s does not exist (a path is relative to the study file)", full)
	}
	return full, nil
}

// collectFiles puts the model's files and the scenarios' table into the bundle.
func (s *Study) collectFiles(folder string) error {
	files, err := s.modelFiles(folder)
	for _, name := range slices.Sorted(maps.Keys(files)) {
		s.bundle.Model = append(s.bundle.Model, &proto.BundledFile{Name: strings.ToValidUTF8(name, "?"), Data: files[name]})
	}
	var scenarioTable []string
	if scenarios := s.spec.Scenarios; scenarios != nil && scenarios.Design == design.Table {
		full, tableErr := locate(folder, scenarios.Path)
		if tableErr == nil {
			s.bundle.ScenarioTable, tableErr = spreadsheet.ReadFile(full)
		}
		scenarioTable, err = []string{full}, errors.Join(err, tableErr)
	}
	if s.kind.Read == nil && len(files) > 0 {
		s.localWarnings = spreadsheet.Unread(resolve(folder, s.spec.Model.Path.Value), files, scenarioTable...)
	}
	return err
}

func (s *Study) modelFiles(folder string) (spreadsheet.Files, error) {
	if s.spec.Scenarios.ModelFiles().Value != "" {
		return s.listScenarioFiles()
	}
	if s.spec.Model.Path.Value == "" {
		if s.kind.Read != nil || slices.ContainsFunc(s.kind.Tables, func(t models.TableSpec) bool { return !t.Optional }) {
			return nil, s.spec.Model.Kind.Place.Errorf("a %s model needs `path`", s.kind.Name)
		}
		return nil, nil
	}
	full, err := locate(folder, s.spec.Model.Path)
	if err != nil {
		return nil, err
	}
	if s.kind.Read != nil {
		data, err := spreadsheet.ReadFile(full)
		return spreadsheet.Files{filepath.Base(full): data}, err
	}
	return spreadsheet.Collect(full, modeldata.TableNames(s.kind))
}

// inputHashes maps each file that the study reads, by its path from the study file, to its SHA-256.
func (s *Study) inputHashes() map[string]string {
	hashes := map[string]string{}
	add := func(name string, data []byte) {
		sum := sha256.Sum256(data)
		hashes[name] = hex.EncodeToString(sum[:])
	}
	further := s.bundle.GetModelFiles()
	for _, file := range slices.Concat(further.GetExports(), further.GetScenarios()) {
		hashes[file.Path] = hex.EncodeToString(file.Sha256)
	}
	for _, file := range s.bundle.Model {
		if s.files != nil {
			break // it is the first of the scenarios' files
		}
		name := filepath.ToSlash(s.spec.Model.Path.Value)
		if path.Base(name) != file.Name {
			name = path.Join(name, file.Name)
		}
		add(name, file.Data)
	}
	if s.bundle.ScenarioTable != nil {
		add(s.spec.Scenarios.Path.Value, s.bundle.ScenarioTable)
	}
	return hashes
}
