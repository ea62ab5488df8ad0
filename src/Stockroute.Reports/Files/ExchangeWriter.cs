using System.IO.Compression;
using Stockroute.Model;

namespace Stockroute.Reports.Files;

/// <summary>Writes a case as StochOptFormat, whole or not at all, where nothing is yet.</summary>
internal static class ExchangeWriter
{
    /// <summary>A path that ends in .gz is compressed.</summary>
    /// <exception cref="ResultFolderException">Something is there already, or it cannot be written.</exception>
    public static void Write(string path, CaseExchange exchange)
    {
        if (exchange.Objection() is string objection)
        {
            throw new ResultFolderException(path, objection);
        }

        if (Path.Exists(path))
        {
            throw new ResultFolderException(path, "it exists already, and a case never replaces anything. Choose a new name.");
        }

        string name = Path.GetFileName(path);
        Action<Stream> write = name.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? Compress : exchange.Write;
        string folder = Path.GetDirectoryName(Path.GetFullPath(path))!;
        ResultFolder.Open(folder, [name], mayHoldCase: true).Replace([new ResultFile(name, write)]);

        void Compress(Stream stream)
        {
            using var gzip = new GZipStream(stream, CompressionLevel.Optimal, leaveOpen: true);
            exchange.Write(gzip);
        }
    }
}
