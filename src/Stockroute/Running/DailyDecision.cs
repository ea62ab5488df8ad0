using Stockroute.Analysis;
using Stockroute.Cases;
using Stockroute.Model;
using Stockroute.Policies;
using Stockroute.Results;
using Stockroute.Tables;
using Stockroute.Tables.Files;

namespace Stockroute.Running;

/// <summary>Decides one period from the real state and what was really seen.</summary>
internal static class DailyDecision
{
    /// <summary>The period counts from 0. Only the first needs no state file.</summary>
    /// <exception cref="InvalidCaseException">A file has faults.</exception>
    public static DayPlan Make(
        Policy policy,
        int period,
        TableFile? stateFile,
        TableFile? observedFile,
        CancellationToken cancellation
    )
    {
        var findings = new Findings();
        var observations = new ObservationTable(observedFile, policy.Model, findings);
        NetworkState state = stateFile is null
            ? NetworkState.Opening(policy.Model.Case)
            : StateTable.Read(stateFile, policy.Model, period, findings);
        return Make(policy, state, observations.Today(period, state.History), cancellation) with
        {
            Notices = [.. findings.Notices, .. findings.Warnings],
        };
    }

    public static DayPlan Make(Policy policy, NetworkState state, RealizedPeriod seen, CancellationToken cancellation)
    {
        CaseModel model = policy.Model;
        PeriodModel period = model.Periods[state.Period];
        var placement = new StatePlacement(model, state.Period);
        state = state.Beyond(model.Case);
        var situation = placement.Pose(state, seen.Outcome, period.DataFor(seen.Conditions));
        PeriodAction action = model.Staging is null
            ? new PolicyRunner(policy).Decide(situation, cancellation)
            : StagedDecision.Make(policy, state, seen, situation, cancellation);
        var reader = new PeriodReader(model.Case, period);
        string scenario = model.Timeline.ScenarioOf(state.Period, seen.Outcome).Name;
        bool isLast = state.Period + 1 == model.Periods.Length;
        NetworkState? next = isLast
            ? null
            : placement.After(state, seen.Outcome, reader.Clean(action.Levels)).Including(model.Case);
        return new DayPlan(
            state.Period + 1,
            new PeriodPlan(scenario, Draw: null, Probability: 1, reader.Decisions(seen.Conditions, action.Levels)),
            (-action.Cost / period.Discount) + 0.0,
            [.. action.Breaches.Select(breach => breach.Describe(model.Case))],
            next is null ? null : Describe(model, next)
        )
        {
            NextHoldings = next?.Holdings ?? [],
        };
    }

    /// <summary>In the case's own names, as a state file has it.</summary>
    public static List<StateRow> Describe(CaseModel model, NetworkState state)
    {
        StateRow HoldingRow(Holding holding) =>
            new(StateTable.Kinds[(int)holding.Kind], holding.Due + 1)
            {
                Site = model.Case.Sites[holding.Site].Name,
                Product = model.Case.Products[holding.Product].Name,
                Quantity = holding.Quantity,
            };

        StateRow SeenRow(int period, int outcome) =>
            new(StateTable.Seen, period + 1)
            {
                Scenario = model.Timeline.ScenarioOf(period, outcome).Name,
                Draw = model.Timeline.DrawOf(period, outcome),
            };

        var known = state.History.Index().Where(past => past.Item >= 0);
        return [.. state.Holdings.Select(HoldingRow), .. known.Select(past => SeenRow(past.Index, past.Item))];
    }
}
