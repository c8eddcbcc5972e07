package deploy

import (
	"os"
	"path/filepath"
	"regexp"
	"testing"
)

// localSrun stands in for srun: it drops the options and runs one task here.
const localSrun = `#!/bin/sh
while [ "${1#--}" != "$1" ]; do shift; done
"$@" || echo "srun: error: the task exited with $?"
`

// signsOfFailure are what the log of a successful job must not have.
var signsOfFailure = regexp.MustCompile(`CANCELLED|Killed|Terminated|error|interrupted|lost the broker`)

const slurmScript = "slurm/ecosweep.sbatch"

// pathWithProgram is a PATH that starts with a new folder, which has ecosweep in it.
func pathWithProgram(t *testing.T) (variable, folder string) {
	folder = t.TempDir()
	check(t, os.Symlink(binary(t), filepath.Join(folder, "ecosweep")))
	return "PATH=" + folder + ":" + os.Getenv("PATH"), folder
}

// startScript runs the script as a job of one node, and checks that it leaves no files behind.
func startScript(t *testing.T, srun string, args ...string) process {
	path, tools := pathWithProgram(t)
	check(t, os.WriteFile(filepath.Join(tools, "srun"), []byte(srun), 0o700))
	scratch := t.TempDir()
	t.Cleanup(func() {
		if left, err := os.ReadDir(scratch); err != nil || len(left) > 0 {
			t.Errorf("the job left %v behind: %v", left, err)
		}
	})
	return start(t, []string{path, "TMPDIR=" + scratch, "SLURM_CPUS_PER_TASK=2"}, absolute(t, slurmScript), args...)
}

func TestSlurmScriptRunsAStudy(t *testing.T) {
	study := copyOfStudy(t)
	out := filepath.Join(study, "my results")
	startScript(t, localSrun, filepath.Join(study, "missing.yaml"), out).wantStatus(t, 2)
	for range 2 { // the second time as a requeued job
		job := startScript(t, localSrun, filepath.Join(study, "study.yaml"), out)
		job.wantStatus(t, 0)
		if sign := signsOfFailure.FindString(job.log(t)); sign != "" {
			t.Errorf("the log has %q", sign)
		}
	}
	wantTablesOfALocalRun(t, out)
}

func TestSlurmScriptEndsWithoutWorkers(t *testing.T) {
	job := startScript(t, "#!/bin/sh\nexit 1\n", filepath.Join(copyOfStudy(t), "study.yaml"), t.TempDir(), "--worker-timeout", "1s")
	job.wantStatus(t, 1)
	job.awaitLog(t, "without a worker")
}
