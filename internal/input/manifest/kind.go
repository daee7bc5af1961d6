package manifest

import (
	"bytes"
	"path"
	"slices"
	"strings"
)

// sniffLength is how much of a file tells text from an image.
const sniffLength = 512

var (
	imageExtensions = strings.Fields(".png .tif .tiff .btf .gif .jpg .jpeg .bmp .pbm .pgm .ppm .pnm .pam .npy .nii .nrrd")
	tableExtensions = strings.Fields(".csv .tsv .jsonl .ndjson")
	sheetExtensions = strings.Fields(".xlsx .xlsm .xlsb .xls .ods .numbers")
	// otherExtensions are common beside images, and never belong to one.
	otherExtensions = strings.Fields(`.txt .md .json .xml .yaml .yml .html .log .ini .py .r .m .ijm .sh
		.ipynb .swc .pdf .doc .docx .ppt .pptx .odt .rtf .parquet .db .sqlite .rds .rdata .pkl .pyc
		.roi .lnk .exe .zip .tar .tgz .7z .rar`)
)

func extension(name string) string { return strings.ToLower(path.Ext(name)) }

func hasImageExtension(name string) bool {
	return slices.Contains(imageExtensions, extension(name)) || strings.HasSuffix(strings.ToLower(name), ".nii.gz")
}

func isTable(name string) bool { return slices.Contains(tableExtensions, extension(name)) }

// hasOtherExtension reports whether name alone shows that a file is no image.
func hasOtherExtension(name string) bool {
	ext := extension(name)
	return isTable(name) || slices.Contains(sheetExtensions, ext) || slices.Contains(otherExtensions, ext) ||
		strings.HasSuffix(strings.ToLower(name), ".tar.gz")
}

// isHidden reports whether a file browser would hide the file or folder, or a system made it.
func isHidden(name string) bool {
	return strings.HasPrefix(name, ".") ||
		slices.Contains([]string{"__MACOSX", "@eaDir", "$RECYCLE.BIN", "System Volume Information", "lost+found"}, name)
}

// isWorkbook knows a workbook by its name, or by the Zip or OLE container that it comes in.
func isWorkbook(name string, start []byte) bool {
	return slices.Contains(sheetExtensions, extension(name)) && !isText(start) ||
		bytes.HasPrefix(start, []byte("PK\x03\x04")) || bytes.HasPrefix(start, []byte("\xd0\xcf\x11\xe0"))
}

// isText reports whether a file that begins with start is text, and not an image with a header in text.
func isText(start []byte) bool {
	if isNetpbm(start) || bytes.HasPrefix(start, []byte("NRRD000")) {
		return false
	}
	if wide := wideEncoding(start); wide != nil {
		start, _ = wide.NewDecoder().Bytes(start)
	}
	return !bytes.ContainsFunc(start, isBinary)
}

func isBinary(r rune) bool { return r < ' ' && !strings.ContainsRune("\t\n\v\f\r\x1a", r) }

// isNetpbm looks for a magic number such as P5, then a comment, a width or PAM's first keyword.
func isNetpbm(start []byte) bool {
	words := bytes.Fields(start)
	if len(words) < 2 || len(words[0]) != 2 || start[0] != 'P' || start[1] < '1' || start[1] > '7' {
		return false
	}
	return start[1] == '7' || words[1][0] == '#' || len(bytes.Trim(words[1], digits)) == 0
}
