using System.Runtime.CompilerServices;
using System.Text;

namespace Stockroute.Cases.Tables;

/// <summary>
/// Splits CSV text into cells. Rows are numbered as in a spreadsheet: a blank line is a row, and a line break
/// inside quotes does not start one. A quote is special only at the start of a cell, so <c>5" pipe</c> is a name.
/// </summary>
internal sealed class CsvRows(TextReader text, char delimiter, int expectedRows) : IRowSource
{
    private const int End = -1;
    private const int BlockSize = 1 << 14;
    private const char Undecodable = '\uFFFD';

    private readonly char[] _block = new char[BlockSize];
    private int _blockLength;
    private int _position;
    private bool _afterCarriageReturn;
    private bool _finished;

    // The current row's cells lie end to end in _characters; cell i is between _bounds[i] and _bounds[i + 1].
    private char[] _characters = new char[256];
    private int[] _bounds = new int[32];
    private int _length;

    public int ExpectedRows => expectedRows;

    public int Row { get; private set; }

    public int CellCount { get; private set; }

    public RowProblem? Problem { get; private set; }

    public static CsvRows Open(string path)
    {
        var lines = CountLines(path);

        // A spreadsheet program may still have the file open for writing.
        var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        var text = new StreamReader(file, Encoding.UTF8, detectEncodingFromByteOrderMarks: true, BlockSize);
        return new CsvRows(text, ',', lines);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<char> Cell(int position) =>
        _characters.AsSpan(_bounds[position], _bounds[position + 1] - _bounds[position]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Next()
    {
        while (!_finished)
        {
            Row++;
            CellCount = 0;
            Problem = null;
            _length = 0;
            int last;
            do
            {
                last = ReadCell();
            }
            while (last == delimiter);

            _finished = last == End;
            if (_length > 0 || Problem is not null)
            {
                return true;
            }
        }

        return false;
    }

    public void Dispose() => text.Dispose();

    private static int CountLines(string path)
    {
        using var file = File.OpenHandle(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        var block = new byte[4 * BlockSize];
        long offset = 0;
        long lines = 1;
        int length;
        while ((length = RandomAccess.Read(file, block, offset)) > 0)
        {
            lines += block.AsSpan(0, length).Count((byte)'\n');
            offset += length;
        }

        return (int)Math.Min(lines, int.MaxValue);
    }

    /// <summary>Returns the character that ended the cell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int ReadCell()
    {
        var next = Take();
        if (_afterCarriageReturn && next == '\n')
        {
            next = Take();
        }

        while (IsPadding(next))
        {
            next = Take();
        }

        if (next == '"')
        {
            next = ReadQuoted();
        }

        while (!EndsCell(next))
        {
            next = Keep(next) ? Take() : End;
        }

        while (_length > _bounds[CellCount] && char.IsWhiteSpace(_characters[_length - 1]))
        {
            _length--;
        }

        if (CellCount + 1 == _bounds.Length && !Grow(ref _bounds))
        {
            return End;
        }

        _bounds[++CellCount] = _length;
        _afterCarriageReturn = next == '\r';
        return next;
    }

    /// <summary>Returns the first character after the closing quote and its padding.</summary>
    private int ReadQuoted()
    {
        var next = Take();
        while (true)
        {
            if (next == End)
            {
                Problem = new RowProblem(CellCount, "a quote (\") opens here and is never closed");
                return End;
            }

            if (next == '"' && (next = Take()) != '"')
            {
                break;
            }

            var isLeadingSpace = _length == _bounds[CellCount] && char.IsWhiteSpace((char)next);
            if (!isLeadingSpace && !Keep(next))
            {
                return End;
            }

            next = Take();
        }

        while (IsPadding(next))
        {
            next = Take();
        }

        if (!EndsCell(next))
        {
            // After an unpaired quote there is no telling which later quotes open a cell and which close one.
            Problem = new RowProblem(CellCount, "a quote (\") opens here and is not closed at the end of the cell");
            return End;
        }

        return next;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool EndsCell(int character) => character == delimiter || character is '\n' or '\r' or End;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsPadding(int character) => !EndsCell(character) && char.IsWhiteSpace((char)character);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Take() => _position < _blockLength ? _block[_position++] : TakeFromNextBlock();

    private int TakeFromNextBlock()
    {
        _blockLength = text.Read(_block, 0, _block.Length);
        _position = 0;
        return _blockLength == 0 ? End : _block[_position++];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Keep(int character)
    {
        if (character is Undecodable or '\0')
        {
            return RefuseEncoding();
        }

        if (_length == _characters.Length && !Grow(ref _characters))
        {
            return false;
        }

        _characters[_length++] = (char)character;
        return true;
    }

    private bool RefuseEncoding()
    {
        Problem = new RowProblem(CellCount, "this is not UTF-8 text; save the file as \"CSV UTF-8\"");
        return false;
    }

    private bool Grow<T>(ref T[] buffer)
    {
        if (buffer.Length >= Limits.RowLength)
        {
            var message = $"the row is longer than {Limits.RowLength} characters; is a quote (\") left open?";
            Problem = new RowProblem(CellCount, message);
            return false;
        }

        Array.Resize(ref buffer, 2 * buffer.Length);
        return true;
    }
}
