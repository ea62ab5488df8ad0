using Stockroute.Methods.Echelons;
using Stockroute.Methods.Lagrangian.Dualizing;
using Stockroute.Methods.Rules;
using Stockroute.Model;
using Stockroute.Sddp.Cuts;
using Stockroute.Sddp.Evaluation;
using Stockroute.Sddp.Exact;
using Stockroute.Sddp.Jobs;
using Stockroute.Sddp.Saving;
using Stockroute.Sddp.Separable;

namespace Stockroute.Policies;

/// <summary>Reads a saved rule of any kind.</summary>
internal static class PolicyCodec
{
    public static IGeneralPolicy Read(PolicyReader reader, CaseModel model, Workers workers)
    {
        switch ((PolicyKind)reader.ReadByte())
        {
            case PolicyKind.Cuts:
                var cuts = new JointCuts(model.Stages.ToProblem(workers), seed: 0);
                cuts.Restore(reader);
                return cuts.Policy!;
            case PolicyKind.Lagrangian:
                return SeparablePolicy.Read(reader, PolicyKind.Lagrangian, new DualizableCase(model.Stages));
            case PolicyKind.Echelons:
                return SeparablePolicy.Read(reader, PolicyKind.Echelons, new EchelonStages(model.Stages));
            case PolicyKind.Rules:
                return RulePolicy.Read(reader, model.Stages, () => Read(reader, model, workers));
            case PolicyKind.Table:
                return TablePolicy.Read(reader, model.Stages.ToProblem(workers)) with
                {
                    Fallback = reader.Optional(() => Read(reader, model, workers)),
                };
            default:
                throw new InvalidDataException("The policy is of an unknown kind.");
        }
    }

    public static byte[] BytesOf(Action<PolicyWriter> write)
    {
        using var stream = new MemoryStream();
        using (var writer = new PolicyWriter(stream))
        {
            write(writer);
        }

        return stream.ToArray();
    }
}
