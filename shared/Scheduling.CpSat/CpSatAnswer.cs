using Google.OrTools.Sat;

namespace Replan.Scheduling.CpSat;

/// <summary>
/// What CP-SAT found and proved, in the model's own units. It holds no native memory.
/// </summary>
public sealed record CpSatAnswer(CpSolverResponse Response)
{
    public bool HasSolution => Response.Status is CpSolverStatus.Optimal or CpSolverStatus.Feasible;

    public bool IsOptimal => Response.Status == CpSolverStatus.Optimal;

    public bool IsInfeasible => Response.Status == CpSolverStatus.Infeasible;

    public double Objective => Response.ObjectiveValue;

    /// <summary>
    /// Null without a solution: a run that is stopped early then reports a 0 that it has not
    /// proved.
    /// </summary>
    public double? Bound => HasSolution ? Response.BestObjectiveBound : null;

    public long Value(IntVar variable) => Response.Solution[variable.GetIndex()];

    public bool IsTrue(ILiteral literal) =>
        literal.GetIndex() >= 0
            ? Response.Solution[literal.GetIndex()] != 0
            : !IsTrue(literal.Not());
}
