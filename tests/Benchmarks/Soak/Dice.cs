namespace Social.Benchmarks.Soak;

internal static class Dice
{
    public static T Pick<T>(this Random dice, IReadOnlyList<T> choices) => choices[dice.Next(choices.Count)];

    public static bool Chance(this Random dice, double share) => dice.NextDouble() < share;
}
