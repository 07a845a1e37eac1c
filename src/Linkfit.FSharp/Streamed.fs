namespace Linkfit.FSharp

open System.Data.Common
open Linkfit

/// Sources of more rows than memory holds, for `Glm.formula`. Bind one with `use`, which removes its temporary file.
[<RequireQualifiedAccess>]
module Streamed =
    /// The text files of a path or a glob. For Parquet, see `TableFiles.OpenStream` in Linkfit.Formats.
    let ofText (pattern: string) : StreamSource =
        Interactive.ensurePrinters ()
        StreamSource.OfText pattern

    /// As `ofText`, with options such as `StreamOptions(MemoryBudget = 2_000_000_000L)`.
    let ofTextWith (reading: ReadOptions) (options: StreamOptions) (pattern: string) : StreamSource =
        Interactive.ensurePrinters ()
        StreamSource.OfText(pattern, reading, options)

    /// The remaining rows of a query, which the first fit reads and keeps for later ones.
    let ofReader (reader: DbDataReader) : StreamSource =
        Interactive.ensurePrinters ()
        StreamSource.OfReader reader

    /// As `ofReader`, with a memory budget or a temporary folder.
    let ofReaderWith (options: StreamOptions) (reader: DbDataReader) : StreamSource =
        Interactive.ensurePrinters ()
        StreamSource.OfReader(reader, options)

    /// The rows as tables that suit the memory budget, to predict for one at a time.
    let batches (source: StreamSource) : seq<Table> = source.Batches()
