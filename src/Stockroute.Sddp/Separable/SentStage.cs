using System.Collections.Concurrent;
using System.IO.Compression;
using System.Runtime.InteropServices;
using Stockroute.Sddp.Jobs;
using Stockroute.Sddp.Problems;

namespace Stockroute.Sddp.Separable;

/// <summary>A stage problem as it travels: the numbers of its first outcome, and for any other those that differ.</summary>
internal sealed class SentStage(StageData first, DecisionProblem? original)
{
    private readonly ConcurrentDictionary<int, Difference> differences = new();
    private readonly ConcurrentBag<StageData> idle = [];
    private Packed? packed;

    /// <summary>For the outcomes that have been read.</summary>
    public DecisionProblem Problem => new(first.Structure, Realize);

    public static SentStage Of(DecisionProblem problem)
    {
        var data = new StageData(problem.Structure);
        problem.Write(0, data);
        return new SentStage(data, problem);
    }

    public static SentStage Read(JobReader reader)
    {
        using var stream = new BrotliStream(new MemoryStream(reader.Numbers<byte>()), CompressionMode.Decompress);
        byte[] bytes = new byte[reader.ReadInt32()];
        stream.ReadExactly(bytes);
        using var unpacked = new JobReader(bytes, []);
        return new SentStage(ProblemCodec.ReadData(unpacked), original: null);
    }

    /// <summary>
    /// It is mostly zeros, ones and infinities, and every worker that follows paths needs it, so it is compressed.
    /// </summary>
    public void Write(JobWriter writer)
    {
        Packed sent = packed ??= Pack();
        writer.Numbers<byte>(sent.Bytes);
        writer.Write(sent.Length);
    }

    public void WriteOutcome(JobWriter writer, int outcome) =>
        writer.Attach(differences.GetOrAdd(outcome, Compare), (to, difference) =>
        {
            to.Numbers<int>(difference.Positions);
            to.Numbers<double>(difference.Values);
        });

    public void ReadOutcome(JobReader reader, int outcome) =>
        differences[outcome] = reader.Attached(from => new Difference(from.Numbers<int>(), from.Numbers<double>()));

    private void Realize(int outcome, StageData data)
    {
        first.All.CopyTo(data.All, 0);
        (int[] positions, double[] values) = differences[outcome];
        for (int i = 0; i < positions.Length; i++)
        {
            data.All[positions[i]] = values[i];
        }
    }

    private Packed Pack()
    {
        byte[] bytes = JobWriter.BytesOf(writer => ProblemCodec.Write(writer, first), out _);
        using var buffer = new MemoryStream();
        using (var stream = new BrotliStream(buffer, CompressionLevel.Fastest))
        {
            stream.Write(bytes);
        }

        return new Packed(buffer.ToArray(), bytes.Length);
    }

    private Difference Compare(int outcome)
    {
        StageData data = idle.TryTake(out StageData? reused) ? reused : new StageData(first.Structure);
        original!.Write(outcome, data);
        double[] own = data.All;
        ReadOnlySpan<long> bits = MemoryMarshal.Cast<double, long>(own);
        ReadOnlySpan<long> firstBits = MemoryMarshal.Cast<double, long>(first.All);
        var positions = new List<int>();
        for (int at = 0; (at += bits[at..].CommonPrefixLength(firstBits[at..])) < bits.Length; at++)
        {
            positions.Add(at);
        }

        var difference = new Difference([.. positions], [.. positions.Select(position => own[position])]);
        idle.Add(data);
        return difference;
    }

    private sealed record Packed(byte[] Bytes, int Length);

    private sealed record Difference(int[] Positions, double[] Values);
}
