namespace Replan.Hosting;

/// <summary>The limits of the HTTP interface. Those of a document stand with its reader.</summary>
public static class Limits
{
    /// <summary>
    /// An upload. 1,000 jobs with a full setup matrix for each of 20 machines take about 70 MB.
    /// </summary>
    public const long UploadBytes = 128 << 20;

    /// <summary>Any other request from outside.</summary>
    public const long RequestBytes = 8 << 20;

    /// <summary>A worker's answer, which may be a whole front.</summary>
    public const long AnswerBytes = 160 << 20;

    /// <summary>
    /// Well below the 30 minutes after which RabbitMQ takes an unacknowledged message back.
    /// </summary>
    public const double SolveSeconds = 900;

    /// <summary>How many workers one long solve may ask for.</summary>
    public const int SolveWorkers = 16;

    /// <summary>A what-if keeps its caller waiting.</summary>
    public const double WhatIfSeconds = 30;

    public const int ReportsPerRequest = 20_000;

    public const int PageSize = 1000;
}
