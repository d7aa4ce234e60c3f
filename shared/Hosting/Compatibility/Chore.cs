using System.ComponentModel;

namespace Replan.Hosting;

/// <summary>The name that release 0.2.0 gave <see cref="PeriodicService"/>.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class Chore(TimeSpan interval, IHostApplicationLifetime lifetime, ILogger log)
    : PeriodicService(interval, lifetime, log);
