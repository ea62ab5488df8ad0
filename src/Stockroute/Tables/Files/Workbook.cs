using System.IO.Compression;
using System.IO.Hashing;
using System.Xml;
using System.Xml.Linq;
using Stockroute.Tables.Spellings;

namespace Stockroute.Tables.Files;

/// <summary>
/// An .xlsx file, whose sheets are streamed. ClosedXML holds every cell as an object, which is too slow and large for a
/// real network, so it is loaded only for formulas that were saved without their values.
/// </summary>
internal sealed class Workbook : IDisposable
{
    private readonly ZipArchive zip;
    private readonly Dictionary<string, string> partOfSheet = [];

    private Workbook(byte[] bytes)
    {
        zip = new ZipArchive(new MemoryStream(bytes, writable: false));
        CheckSize(bytes.Length);
        string main = Relations("").FirstOrDefault(link => link.Type == "officeDocument")?.Part
            ?? throw new InvalidDataException("it has no workbook part");
        Relationship[] links = Relations(main);
        XElement book = Parse(main);
        foreach (XElement sheet in Named(book, "sheet"))
        {
            string? id = sheet.Attributes().FirstOrDefault(attribute => attribute.Name.LocalName == "id")?.Value;
            if (Array.Find(links, link => link.Id == id && link.Type == "worksheet") is Relationship link)
            {
                partOfSheet[(string?)sheet.Attribute("name") ?? ""] = link.Part;
            }
        }

        Strings = Array.Find(links, link => link.Type == "sharedStrings") is Relationship strings
            ? ReadStrings(strings.Part)
            : [];
        Formats = new CellFormats(
            Array.Find(links, link => link.Type == "styles") is Relationship styles ? ParseIfAny(styles.Part) : null,
            IsSet(book, "workbookPr", "date1904")
        );
        Formulas = new FormulaEngine(bytes, zip.Entries.Sum(entry => entry.Length), HasOnlyPlaceholders);

        // A program that cannot work formulas out saves 0 for each, and asks for them to be worked out on opening.
        bool HasOnlyPlaceholders() =>
            IsSet(book, "calcPr", "fullCalcOnLoad") && !partOfSheet.Values.Any(part => SheetPart.HasSavedResult(Unpack(part)));
    }

    /// <summary>In their order.</summary>
    public IEnumerable<string> Sheets => partOfSheet.Keys;

    public List<string> Strings { get; }

    public CellFormats Formats { get; }

    public FormulaEngine Formulas { get; }

    public static bool IsOne(string path) => Path.GetExtension(path).ToLowerInvariant() is ".xlsx" or ".xlsm";

    /// <exception cref="UnreadableFileException">It is too large, or no workbook.</exception>
    public static Workbook Open(string path)
    {
        byte[] bytes = TextFile.Load(path);
        if (bytes is not [(byte)'P', (byte)'K', ..])
        {
            throw new UnreadableFileException(
                bytes is [0xD0, 0xCF, ..]
                    ? "this workbook has a password, or the old .xls format; save it as .xlsx without a password"
                    : "this is not an .xlsx workbook; open it in a spreadsheet program, and save it as one"
            );
        }

        try
        {
            return new Workbook(bytes);
        }
        catch (Exception failure) when (failure is XmlException or InvalidDataException or IOException or ArgumentException)
        {
            throw Damaged(failure);
        }
    }

    public static UnreadableFileException Damaged(Exception cause) =>
        new($"the workbook is damaged ({cause.Message.TrimEnd('.')}); open it in a spreadsheet program, and save it again");

    public static IEnumerable<XElement> Named(XElement root, string name) =>
        root.Descendants().Where(element => element.Name.LocalName == name);

    /// <summary>No document type is read, so no entity can swell a part or reach outside it.</summary>
    public static XmlReader ReaderOf(Stream stream) =>
        XmlReader.Create(stream, new XmlReaderSettings { DtdProcessing = DtdProcessing.Prohibit, CloseInput = true });

    /// <summary>The text of the string item at which the reader stands, without its phonetic guides.</summary>
    public static string ReadText(XmlReader xml)
    {
        string text = "";
        int depth = xml.Depth;
        string element = "";
        bool isGuide = false;
        for (bool isOpen = !xml.IsEmptyElement; isOpen && xml.Read() && xml.Depth > depth; )
        {
            element =
                xml.NodeType == XmlNodeType.Element && !xml.IsEmptyElement ? xml.LocalName
                : xml.NodeType == XmlNodeType.EndElement ? ""
                : element;
            isGuide = xml.Depth == depth + 1 ? element == "rPh" : isGuide;
            text += element == "t" && !isGuide && xml.HasValue && text.Length < FileLimits.RowLength ? xml.Value : "";
        }

        return SheetText.Decode(text);
    }

    /// <summary>The table on a sheet, and on those that continue it.</summary>
    public TableContent Content(string file, params string[] sheets)
    {
        var contents = new Lazy<SheetPart[]>(() =>
            Array.ConvertAll(sheets, sheet => new SheetPart(sheet, Unpack(partOfSheet[sheet]), TotalsOf(partOfSheet[sheet])))
        );
        string description = sheets.Length > 1 ? $"{sheets.Length} sheets" : "sheet";
        var layout = new Layout(Separator.Other, description, () => new SheetRows(this, contents.Value));
        return new TableContent(file, () => [layout]);
    }

    public void Dispose()
    {
        zip.Dispose();
        Formulas.Dispose();
    }

    private static bool IsSet(XElement book, string element, string attribute) =>
        (string?)Named(book, element).FirstOrDefault()?.Attribute(attribute) is "1" or "true";

    /// <summary>A target is a URI, relative to the folder of the part that names it.</summary>
    private static string Resolve(string folder, string target)
    {
        var steps = new List<string>();
        string path = Uri.UnescapeDataString(target).Replace('\\', '/');
        foreach (string step in (path.StartsWith('/') ? path : folder + path).Split('/').Where(step => step is not ("" or ".")))
        {
            steps = step == ".." ? [.. steps.SkipLast(1)] : [.. steps, step];
        }

        return string.Join('/', steps);
    }

    /// <summary>No part is read past the size that it declares, so declaring less gains nothing.</summary>
    private void CheckSize(long packed)
    {
        double unpacked = zip.Entries.Sum(entry => (double)entry.Length);
        long mostUnpacked = Math.Min(FileLimits.UnpackedSize, Math.Max(64 << 20, FileLimits.Compression * packed));
        if (unpacked > mostUnpacked || zip.Entries.Any(entry => entry.Length > FileLimits.FileSize))
        {
            throw new UnreadableFileException(
                $"the workbook is too large: it would unpack to {unpacked / (1 << 20):F0} MB, "
                    + $"and the limits are {FileLimits.UnpackedSize >> 20} MB, {FileLimits.FileSize >> 20} MB for a sheet, "
                    + $"and {FileLimits.Compression} times the file's own size"
            );
        }
    }

    private ZipArchiveEntry? Find(string part) =>
        zip.Entries.FirstOrDefault(entry => Resolve("", entry.FullName).Equals(part, StringComparison.OrdinalIgnoreCase));

    private byte[] Unpack(string part)
    {
        try
        {
            ZipArchiveEntry entry = Find(part) ?? throw new IOException($"{part} is missing");
            using Stream stream = entry.Open();
            byte[] bytes = GC.AllocateUninitializedArray<byte>((int)entry.Length);
            stream.ReadExactly(bytes);

            // ZipArchive does not check this itself, and one wrong digit would pass unseen.
            return Crc32.HashToUInt32(bytes) == entry.Crc32
                ? bytes
                : throw new IOException($"the checksum of {part} does not match");
        }
        catch (Exception failure) when (failure is InvalidDataException or IOException)
        {
            throw Damaged(failure);
        }
    }

    private XElement Parse(string part)
    {
        byte[] bytes = Unpack(part);
        if (bytes.Length > 64 << 20)
        {
            throw new IOException($"{part} is far too large");
        }

        using XmlReader xml = ReaderOf(new MemoryStream(bytes));
        return XElement.Load(xml);
    }

    private XElement? ParseIfAny(string part) =>
        Find(part) is { Length: > 0 } && Unpack(part).Contains((byte)'<') ? Parse(part) : null;

    /// <summary>The totals rows of a sheet's Excel tables.</summary>
    private CellRange[] TotalsOf(string sheet)
    {
        try
        {
            var totals = new List<CellRange>();
            foreach (Relationship link in Relations(sheet).Where(link => link.Type == "table"))
            {
                XElement? table = ParseIfAny(link.Part);
                int rows = (int?)table?.Attribute("totalsRowCount") ?? 0;
                if (rows > 0)
                {
                    CellRange range = CellRange.Of((string?)table!.Attribute("ref") ?? "");
                    totals.Add(range with { First = range.First with { Row = range.Last.Row - rows + 1 } });
                }
            }

            return [.. totals];
        }
        catch (Exception failure) when (failure is XmlException or FormatException or OverflowException)
        {
            throw Damaged(failure);
        }
    }

    private Relationship[] Relations(string part)
    {
        string folder = part[..(part.LastIndexOf('/') + 1)];
        string list = $"{folder}_rels/{part[folder.Length..]}.rels";
        return Find(list) is null ? [] : [.. Named(Parse(list), "Relationship").Select(Read)];

        Relationship Read(XElement link)
        {
            string type = ((string?)link.Attribute("Type") ?? "").Split('/')[^1];
            string target = Resolve(folder, (string?)link.Attribute("Target") ?? "");
            return new Relationship((string?)link.Attribute("Id"), type, target);
        }
    }

    private List<string> ReadStrings(string part)
    {
        var strings = new List<string>();
        using XmlReader xml = ReaderOf(new MemoryStream(Unpack(part)));
        while (xml.Read())
        {
            if (xml is { NodeType: XmlNodeType.Element, LocalName: "si" })
            {
                strings.Add(ReadText(xml));
            }
        }

        return strings;
    }

    private sealed record Relationship(string? Id, string Type, string Part);
}
