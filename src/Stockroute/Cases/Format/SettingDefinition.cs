using Stockroute.Tables.Columns;

namespace Stockroute.Cases.Format;

/// <summary>What the case format says of one setting. One without <see cref="Set"/> has a reader of its own.</summary>
internal sealed class SettingDefinition
{
    public SettingDefinition(List<SettingDefinition> all, string name)
    {
        Name = name;
        all.Add(this);
    }

    public string Name { get; }

    /// <summary>What it means, for a planner.</summary>
    public required string Help { get; init; }

    /// <summary>For a number.</summary>
    public NumberRange? Range { get; init; }

    /// <summary>For a word, in the order of its enum. Its value is then its position here.</summary>
    public IReadOnlyList<string>? Choices { get; init; }

    /// <summary>Further lists of the choices, one after another.</summary>
    public IReadOnlyList<string> OtherSpellings { get; init; } = [];

    public Func<Settings, double>? Get { get; init; }

    public Func<Settings, double, Settings>? Set { get; init; }
}
