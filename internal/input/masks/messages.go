package masks

import "errors"

// Warnings hold nothing of the file, since a run's summary groups them by their text.
const (
	warnFull      = "the image has one value, so all of it is foreground"
	warnBorder    = "bright covers between one and two thirds of the border and was taken as the foreground; --foreground bright or dark settles it"
	warnLabels    = "the image holds several labels, which were read as one shape; --objects labels keeps them apart"
	warnBlurred   = "the edges are very soft and were cut midway; --threshold sets the cut"
	warnNaN       = "pixels that are NaN were read as background"
	warnAllBright = "every pixel is on the bright side of --threshold, so all of the image is foreground"
	warnTwoTones  = "the shape was taken from transparency, but its opaque part has two colours; --foreground bright or dark picks one of them"
	warnOpaque    = "the shape was taken from transparency, though most of the border is opaque; --foreground alpha confirms it"
	warnNotFlat   = "the values do not form flat regions, so they may not be labels; --objects components measures the parts of a mask"
	warnFrame     = "one label covers most of the border, and may be the background; only 0 was taken as background"
	warnNotZero   = "the value that covers most of the border was taken as the background; --foreground bright takes 0"
	warnOneLabel  = "the image holds no labels, so its whole foreground is label 1; --objects components measures its parts"
	warnOnePage   = "--stack volume was given, but the file has one page, which was read in 2D"
	warnSpacing   = "the header's spacing is not usable and was ignored; --spacing sets it"
)

var (
	errPhotograph = errors.New("the image has many shades, like a photograph or a grey scan: add --threshold otsu or --threshold NUMBER (or --objects labels, if the values are labels)")
	errNoAlpha    = errors.New("the image has no alpha channel or transparent colour: drop --foreground alpha")
)
