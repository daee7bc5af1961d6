package schemas

// Neighbour is a row of the neighbours table: one of the objects nearest to another.
type Neighbour struct {
	Specimen        string  `parquet:"specimen,dict"`
	Object          int64   `parquet:"object"`
	Neighbour       string  `parquet:"neighbour,dict"`
	NeighbourObject int64   `parquet:"neighbour_object"`
	Rank            int32   `parquet:"rank"` // from 1
	Distance        float64 `parquet:"distance"`

	// The object looks most like its neighbour once it is flipped top to bottom, if Mirrored, and then
	// turned by Angle degrees from x towards y. Both are null unless 2D views were compared.
	Angle    *float64 `parquet:"angle"`
	Mirrored *bool    `parquet:"mirrored"`
}
