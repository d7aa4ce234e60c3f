using System.Text.Json.Nodes;
using Replan.Scheduling;

namespace Replan.Importing;

/// <summary>Another tool's JSON format for a plan, which only one kind can fill.</summary>
internal interface IPlanFormat
{
    string Name { get; }

    /// <param name="problem">Of the format's own kind.</param>
    JsonObject Write(Problem problem, Plan plan);
}
