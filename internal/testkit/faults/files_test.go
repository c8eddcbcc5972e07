package faults

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func writeModel(s *scene, name string, need int) {
	// The comment makes the file longer than one message.
	text := fmt.Sprintf("\\ %s\nmin\n cost: 2 x + 3 y\nst\n need: x + y >= %d\n cap: x <= 3\nend\n", strings.Repeat("-", 1_200_000), need)
	check(s, os.WriteFile(filepath.Join(filepath.Dir(s.study), name), []byte(text), 0o600))
}

func TestModelFilesReachAWorker(t *testing.T) {
	t.Parallel()
	for name, study := range map[string]string{
		"scenarios":  "model: {kind: file}\nscenarios: {design: files, path: '*.lp'}",
		"parameters": "model: {kind: file, path: 1.lp}\nscenarios: {vary: {need: {files: {1: 1.lp, 5: 5.lp}, values: [2, 3.5, 5]}}}",
	} {
		t.Run(name, func(t *testing.T) {
			s := clusterScene(t)
			s.study = writeStudy(t, study)
			for need := range 6 {
				writeModel(s, fmt.Sprint(need, ".lp"), need)
			}
			run := s.run("--workers", "0")
			s.worker().expectExit(0)
			if m := s.expectUndisturbed(run); m.Counts["optimal"] != m.Points {
				t.Errorf("the statuses are %v", m.Counts)
			}
			s.expectCleanBroker()
		})
	}
}

func TestAFileThatChangesUnderARunIsNotSolved(t *testing.T) {
	s := clusterScene(t)
	s.study = writeStudy(t, "model: {kind: file}\nscenarios: {design: files, path: '*.lp'}")
	writeModel(s, "a.lp", 1)
	run := s.run("--workers", "0")
	run.await("connected to the broker")
	writeModel(s, "a.lp", 2)
	s.worker()
	run.expectExit(1)
	export := start(s, "export", s.out, "results").expectExit(0)
	if !strings.Contains(export.text(), "a.lp has changed") {
		t.Errorf("the results are\n%s", export.text())
	}
}
