package faults

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// releasedScene has a copy of a folder that the first release wrote, and the study of the same name.
// The folders in testdata/released stand for those that users have: never write them again.
func releasedScene(t *testing.T, name string) *scene {
	s, dir := newScene(t), t.TempDir()
	check(t, os.CopyFS(dir, os.DirFS("testdata/released")))
	s.study, s.out = filepath.Join(dir, name+".yaml"), filepath.Join(dir, name)
	return s
}

func TestAReleasedOutputFolderOpens(t *testing.T) {
	s := releasedScene(t, "finished")
	for table, info := range readManifest(t, s.out).Tables {
		if rows, _ := s.export(s.out, table); int64(len(rows)) != info.Rows || len(rows) == 0 {
			t.Errorf("%s has %d rows of %d", table, len(rows), info.Rows)
		}
	}
	s.start("report", s.out).expectExit(0, `15,926\.97`)
	s.run("--resume").expectExit(0, "nothing to do")

	check(t, os.Remove(filepath.Join(s.out, "variables.arrow")))
	s.run("--resume").expectExit(0)
	if m := readManifest(t, s.out); m.Tasks.Solved > 0 || m.Builds[0].SolverVersion != "1.10.0" {
		t.Errorf("mending took the tasks %+v and lists the builds %v", m.Tasks, m.Builds)
	}
	s.expectCleanOptima()
}

func TestAReleasedCheckpointResumes(t *testing.T) {
	for name, kept := range map[string]int64{"unfinished": 1, "frontier": 3, "large": 2} {
		t.Run(name, func(t *testing.T) {
			s := releasedScene(t, name)
			s.start("export", s.out, "results", "--partial").expectExit(2, "--resume")
			s.run("--resume").expectExit(0, "bytes may differ")
			m := readManifest(t, s.out)
			if m.Tasks.Reused != kept || len(m.Builds) != 2 || m.Builds[0].ToolVersion != "0.1.0-dev" || m.Builds[1].ToolVersion != m.ToolVersion {
				t.Errorf("the tasks are %+v and the builds %v", m.Tasks, m.Builds)
			}
			s.expectCleanOptima()
		})
	}
}

// expectCleanOptima compares the folder's results with those of a new run.
func (s *scene) expectCleanOptima() {
	clean := s.TempDir()
	s.start("run", s.study, "--out", clean).expectExit(0)
	got, _ := s.export(s.out, "results")
	want, _ := s.export(clean, "results")
	if len(got) != len(want) {
		s.Fatalf("%d rows, want %d", len(got), len(want))
	}
	for i, row := range got {
		value, err := strconv.ParseFloat(row["objective"], 64)
		check(s, err)
		optimum, _ := strconv.ParseFloat(want[i]["objective"], 64)
		if row["status"] != want[i]["status"] || row["first_cost"] != want[i]["first_cost"] || math.Abs(value-optimum) > 1e-9*optimum {
			s.Fatalf("got %v, want %v", row, want[i])
		}
	}
}

func TestTheManifestListsTheBuildsThatContributed(t *testing.T) {
	s := newScene(t)
	for _, step := range [][]string{{asVersion + "=1.0.0", holdAt + "=" + strconv.Itoa(cases/2)}, {asVersion + "=2.0.0", holdAt + "=" + strconv.Itoa(cases/2)}} {
		run := s.run(append(step, "--workers", "1", "--resume")...)
		run.await("holding")
		eventually(t, "a task is in the checkpoint", func() bool {
			rows, _ := s.export(s.out, "results", "--partial")
			return len(rows) > 0
		})
		run.kill()
	}
	m := s.expectUndisturbed(s.run(asVersion+"=3.0.0", "--resume"))
	var versions []string
	for _, build := range m.Builds {
		versions = append(versions, build.ToolVersion)
	}
	if versions[0] != "1.0.0" || !slices.Contains(versions, "3.0.0") || !strings.Contains(strings.Join(m.Warnings, " "), "bytes may differ") {
		t.Errorf("the builds are %v, and the warnings %q", m.Builds, m.Warnings)
	}
	if m := s.expectUndisturbed(s.run("--force")); len(m.Builds) != 1 || len(m.Warnings) > 0 {
		t.Errorf("after --force the builds are %v, and the warnings %q", m.Builds, m.Warnings)
	}
}
