using System.Buffers.Binary;
using System.Security.Cryptography;
using Stockroute.Cases;
using Stockroute.Cases.Draws;
using Stockroute.Model;
using Stockroute.Sddp.Jobs;
using Stockroute.Sddp.Saving;

namespace Stockroute.Policies;

/// <summary>The file that docs/policy-file.md describes. Every released version must stay readable.</summary>
internal static class PolicyFile
{
    public const string Name = "policy.stockroute";

    private const int Version = 2;
    private const string Misfit = "the policy is damaged: its content does not fit the case; solve again";
    private const int HashSize = SHA256.HashSizeInBytes;

    private static ReadOnlySpan<byte> Magic => "STOCKROUTE POLICY\n"u8;

    private static int HeaderSize => Magic.Length + sizeof(int) + HashSize;

    /// <summary>What its case must be read with.</summary>
    /// <exception cref="InvalidCaseException">The file is missing, damaged or too new.</exception>
    public static CaseBasis BasisOf(string path)
    {
        using PolicyReader reader = BodyOf(ReadWhole(path, out int version));
        try
        {
            return version > 1 ? BasisCodec.Read(reader) : new CaseBasis();
        }
        catch (Exception error) when (IsDamage(error))
        {
            throw Refusal(path, Misfit);
        }
    }

    public static void Write(Stream stream, Policy policy, CaseFile file)
    {
        byte[] content = PolicyCodec.BytesOf(writer =>
        {
            writer.Write(Magic);
            writer.Write(Version);
            writer.Write(file.Fingerprint);
            BasisCodec.Write(writer, file.Basis);
            writer.Write(policy.Model.Case.Points);
            writer.Write(policy.Model.Case.RelaxedLanes is not null);
            writer.Write(policy.CostBound);
            writer.Write(policy.Iterations);
            writer.List(policy.Model.Stages.Periods, period => writer.Numbers<int>(Meanings(period)));
            policy.Decider.Write(writer);
            writer.Numbers<byte>(policy.SavedDuals);
        });
        stream.Write(content);
        stream.Write(SHA256.HashData(content));
    }

    /// <exception cref="InvalidCaseException">The file is missing, damaged, too new or made for another case.</exception>
    public static Policy Read(string path, CaseFile file, int threads)
    {
        byte[] bytes = ReadWhole(path, out int version);
        if (!bytes.AsSpan(HeaderSize - HashSize, HashSize).SequenceEqual(file.Fingerprint))
        {
            throw Refusal(
                path,
                "the policy was made for another case, or the case has changed since; use the case as it was, or solve again"
            );
        }

        try
        {
            using PolicyReader reader = BodyOf(bytes);
            _ = version > 1 ? BasisCodec.Read(reader) : null;
            Case @case = file.WithPoints(version > 1 ? reader.ReadInt32() : 0);
            @case = version > 1 && reader.ReadBoolean() ? new IdleLimits(@case).Remove() : @case;
            return ReadBody(reader, new CaseModel(@case), new Workers(threads, CancellationToken.None));
        }
        catch (Exception error) when (IsDamage(error))
        {
            throw Refusal(path, Misfit);
        }
    }

    private static bool IsDamage(Exception error) =>
        error is InvalidDataException or EndOfStreamException or IndexOutOfRangeException or ArgumentException;

    private static PolicyReader BodyOf(byte[] bytes) => new(bytes, HeaderSize, bytes.Length - HeaderSize - HashSize);

    private static byte[] ReadWhole(string path, out int version)
    {
        byte[] bytes = ReadBytes(path);
        if (!bytes.AsSpan().StartsWith(Magic))
        {
            throw Refusal(
                path,
                "this is not a Stockroute policy, or its start is damaged; 'solve --out DIR' writes one as DIR/" + Name
            );
        }

        bool isWhole =
            bytes.Length >= HeaderSize + HashSize
            && SHA256.HashData(bytes.AsSpan(..^HashSize)).AsSpan().SequenceEqual(bytes.AsSpan(^HashSize));
        version = bytes.Length >= HeaderSize ? BinaryPrimitives.ReadInt32LittleEndian(bytes.AsSpan(Magic.Length)) : Version;
        if (version > Version)
        {
            string doubt = isWhole ? "" : ", or the file is damaged";
            throw Refusal(
                path,
                $"the policy has format version {version}, which is newer than this Stockroute reads ({Version})"
                    + $"{doubt}; upgrade Stockroute"
            );
        }

        if (!isWhole || version < 1)
        {
            throw Refusal(
                path,
                "the policy is damaged or cut short: its checksum does not match; restore a copy, or solve again"
            );
        }

        return bytes;
    }

    private static Policy ReadBody(PolicyReader reader, CaseModel model, Workers workers)
    {
        double bound = reader.ReadDouble();
        int iterations = reader.ReadInt32();
        foreach ((int period, int[] meanings) in reader.List(_ => reader.Numbers<int>(), model.Stages.Periods.Length).Index())
        {
            PolicyReader.Require(meanings.SequenceEqual(Meanings(model.Stages.Periods[period])));
        }

        return new Policy(model, PolicyCodec.Read(reader, model, workers), bound, iterations, reader.Numbers<byte>());
    }

    /// <summary>What each state stands for, so that the file can be understood however a later release orders them.</summary>
    private static int[] Meanings(PeriodModel period) =>
        [.. period.Closing.SelectMany(position => new[] { (int)position.Kind, position.Site, position.Product, position.Due })];

    private static byte[] ReadBytes(string path)
    {
        if (Directory.Exists(path))
        {
            throw Refusal(path, $"this is a folder; the policy in a results folder is {Path.Combine(path, Name)}");
        }

        try
        {
            return File.Exists(path) ? File.ReadAllBytes(path) : throw Refusal(path, "there is no such file");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw Refusal(path, $"the file cannot be read: {error.Message}");
        }
    }

    private static InvalidCaseException Refusal(string path, string message) => new([new Fault(path, null, null, message)]);
}
