package manifest

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ecosweep/ecosweep/internal/inputerr"
)

func folderWith(t *testing.T, text string) string {
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, FileName), []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return dir
}

func TestAManifestIsFlatAndReadsBack(t *testing.T) {
	text, err := (&Manifest{FormatVersion: FormatVersion, Name: "a <= b", Findings: Findings{SolverCalls: 7}}).Encode()
	if err != nil || !strings.Contains(string(text), "\n  \"solver_calls\": 7") || !strings.Contains(string(text), "a <= b") {
		t.Fatalf("got %s and error %v", text, err)
	}
	if m, err := Read(folderWith(t, "\ufeff"+string(text))); err != nil || m.SolverCalls != 7 {
		t.Fatalf("got %+v and error %v", m, err)
	}
}

func TestReadSaysWhatIsWrongWithAFolder(t *testing.T) {
	for want, dir := range map[string]string{
		"no such folder":           filepath.Join(t.TempDir(), "missing"),
		"--resume":                 t.TempDir(),
		"the folder, not a file":   filepath.Join(folderWith(t, "{}"), FileName),
		"not an ecosweep manifest": folderWith(t, `{"format_version": 1, "points`),
		"no format_version":        folderWith(t, `{"name": "a web page"}`),
		"9.0.0 or later":           folderWith(t, `{"format_version": 2, "tool_version": "9.0.0", "points": "many"}`),
		"is a path":                folderWith(t, `{"format_version": 1, "tables": {"../notes": {}}}`),
	} {
		if _, err := Read(dir); !inputerr.Is(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an input error with %q", err, want)
		}
	}
}
