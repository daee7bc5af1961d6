package dispatch

import (
	"bytes"
	"debug/buildinfo"
	"fmt"
	"os"

	"xrph/internal/chain"
	"xrph/internal/runfolder"
)

// protocol must change with the names or fields of the DoFns, and of what passes between them.
const protocol = "xrph worker protocol 3."

// checkWorkerBinary looks into the file, since a worker that cannot even decode the pipeline leaves
// Flink waiting for good. Any other worker checks for itself.
func checkWorkerBinary(path string) error {
	if path == "" {
		return nil
	}
	binary, err := os.ReadFile(path)
	if err != nil {
		return fmt.Errorf("cannot read --worker_binary: %w", err)
	}
	if _, err := buildinfo.Read(bytes.NewReader(binary)); err == nil && !bytes.Contains(binary, []byte(protocol)) {
		return fmt.Errorf("the worker %s is another release of xrph, or another program: %w", path, chain.ErrStaleWorker)
	}
	return nil
}

// CheckVersion runs on a worker, with the launcher's version.
func CheckVersion(launcher string) error {
	if own := runfolder.ProgramVersion(); own != launcher && own != runfolder.UnknownVersion && launcher != runfolder.UnknownVersion {
		return fmt.Errorf("a worker is xrph %s, and the launcher %s: %w", own, launcher, chain.ErrStaleWorker)
	}
	return nil
}
