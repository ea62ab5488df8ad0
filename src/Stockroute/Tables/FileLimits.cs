namespace Stockroute.Tables;

/// <summary>Sizes past which a file is refused before its memory is allocated.</summary>
internal static class FileLimits
{
    public const int Periods = 10_000;

    /// <summary>Bytes in one file, and in one sheet once it is unpacked.</summary>
    public const long FileSize = 1L << 30;

    /// <summary>Bytes in all of a workbook once it is unpacked.</summary>
    public const long UnpackedSize = 4L << 30;

    /// <summary>Real sheets unpack to at most a few dozen times their size. This applies above 64 MB.</summary>
    public const int Compression = 150;

    public const int TableRows = 50_000_000;

    /// <summary>Rows in a sheet of a workbook.</summary>
    public const int SheetRows = 1 << 20;

    /// <summary>Characters in one row of a file.</summary>
    public const int RowLength = 1 << 20;

    /// <summary>The LP solver takes numbers not far above this for infinite.</summary>
    public const double Magnitude = 1e18;
}
