package cli

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ecosweep/ecosweep/internal/output/frame"
	"github.com/ecosweep/ecosweep/internal/output/manifest"
)

func exportableFolder(t *testing.T) string {
	t.Helper()
	dir := t.TempDir()
	info, err := frame.WriteFile(filepath.Join(dir, "frontier.arrow"), &frame.Frame{Columns: []*frame.Column{
		{Field: frame.Field{Name: "scenario", Type: frame.Int}, Ints: []int64{0}},
		{Field: frame.Field{Name: "co2", Type: frame.Float}, Floats: []float64{1.0 / 3}},
	}})
	if err != nil {
		t.Fatal(err)
	}
	m := manifest.Manifest{FormatVersion: manifest.FormatVersion, Complete: true}
	m.Tables = map[string]frame.Info{"frontier": info}
	data, err := m.Encode()
	if err == nil {
		err = os.WriteFile(filepath.Join(dir, manifest.FileName), data, 0o600)
	}
	if err != nil {
		t.Fatal(err)
	}
	return dir
}

func TestExportCommand(t *testing.T) {
	t.Chdir(exportableFolder(t))
	for _, c := range []struct {
		line   string
		status int
		want   string
	}{
		{"export . frontier", 0, "scenario,co2\n0,0.3333333333333333\n"},
		{"export . frontier --format jsonl -o -", 0, `{"scenario":0,"co2":0.3333333333333333}`},
		{"export . frontier -o out.parquet", 0, ""},
		{"__complete export . f", 0, "frontier\n"},
		{"export .", exitBadInput, "name a table of . to export: frontier"},
		{"export . frontir", exitBadInput, `did you mean "frontier"?`},
		{"export . frontier --format excel", exitBadInput, "not one of csv, jsonl, parquet, xlsx"},
		{"export absent frontier", exitBadInput, "no such folder"},
	} {
		var output bytes.Buffer
		status := Execute(t.Context(), strings.Fields(c.line), &output, &output, nil)
		if status != c.status || !strings.Contains(output.String(), c.want) {
			t.Errorf("%s: got status %d and %q, want %d and %q", c.line, status, &output, c.status, c.want)
		}
	}
	if data, err := os.ReadFile("out.parquet"); !bytes.HasPrefix(data, []byte("PAR1")) {
		t.Errorf("out.parquet starts with %.4q: %v", data, err)
	}
}
