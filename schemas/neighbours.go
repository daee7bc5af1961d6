package schemas

// Neighbour is a row of the neighbours table: one of the objects nearest to another.
type Neighbour struct {
	Specimen        string  `parquet:"specimen,dict"`
	Object          int64   `parquet:"object"`
	Neighbour       string  `parquet:"neighbour,dict"`
	NeighbourObject int64   `parquet:"neighbour_object"`
	Rank            int32   `parquet:"rank"` // from 1
	Distance        float64 `parquet:"distance"`
}
