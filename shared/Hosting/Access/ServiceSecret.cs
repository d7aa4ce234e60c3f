using System.Security.Cryptography;
using System.Text;
using Replan.Scheduling;

namespace Replan.Hosting;

/// <summary>The secret by which the services know the gateway's calls and each other's.</summary>
public sealed class ServiceSecret
{
    public const string Header = "Replan-Service-Secret";

    /// <summary>Where the gateway says who is calling. A call without it is a service's.</summary>
    public const string CallerHeader = "Replan-Caller";

    private const int ShortestSecret = 16;

    private readonly byte[] _proof;

    /// <exception cref="BadInputException">It is not set, or is too short.</exception>
    public ServiceSecret(Settings settings)
    {
        var secret = settings.Required("SERVICE_SECRET");
        if (secret.Length < ShortestSecret)
        {
            throw new BadInputException(
                "REPLAN_SERVICE_SECRET", $"must have at least {ShortestSecret} characters");
        }

        Proof = Secrets.Hash(secret);
        _proof = Encoding.ASCII.GetBytes(Proof);
    }

    /// <summary>
    /// What a call sends in place of the secret, in characters that a header takes.
    /// </summary>
    public string Proof { get; }

    internal static Refusal NotProved() =>
        new(StatusCodes.Status401Unauthorized, "this service is reached through the gateway only");

    /// <summary>Null when the request does not prove that its sender knows the secret.</summary>
    internal Caller? CallerOf(HttpRequest request)
    {
        var given = Encoding.ASCII.GetBytes(request.Headers[Header].ToString());
        if (!CryptographicOperations.FixedTimeEquals(given, _proof)) return null;

        var caller = request.Headers[CallerHeader].ToString();
        return caller.Length > 0 ? Caller.FromHeader(caller) : Caller.AnotherService;
    }
}
