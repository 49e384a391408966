using System.Linq.Expressions;
using Microsoft.EntityFrameworkCore.Metadata;
using Social.Domain.Entities;

namespace Social.Infrastructure.Data;

/// <summary>Fills one navigation of users from its table, by their keys: compiled, prepared and untracked.</summary>
internal abstract class NavigationQuery
{
    /// <summary>There is one for each navigation. It is kept with the model, as its compiled queries need.</summary>
    public static NavigationQuery For(INavigation navigation) =>
        navigation.GetOrAddRuntimeAnnotationValue($"Social:{nameof(NavigationQuery)}", Create, navigation);

    public abstract void Load(SocialDb db, User user);

    /// <param name="users">By key.</param>
    public abstract Task LoadAsync(SocialDb db, Dictionary<int, User> users, CancellationToken ct);

    private static NavigationQuery Create(INavigation? navigation)
    {
        var type = typeof(Of<>).MakeGenericType(navigation!.TargetEntityType.ClrType);
        return (NavigationQuery)Activator.CreateInstance(type, navigation)!;
    }

    private sealed class Of<TRow>(INavigation navigation) : NavigationQuery
        where TRow : SectionRow
    {
        private readonly PreparedQuery<int, TRow> ofOne = new(Placeholders.Key, (db, key) =>
            Plain(db.Set<TRow>().Where(row => row.UserKey == key), navigation)
        );

        private readonly PreparedQuery<int[], TRow> ofMany = new(Placeholders.Keys, (db, keys) =>
            Plain(db.Set<TRow>().Where(row => Planner.IsAmong(row.UserKey, keys)), navigation)
        );

        public override void Load(SocialDb db, User user)
        {
            foreach (var row in ofOne.Run(db, user.Key))
            {
                Put(user, row);
            }
        }

        public override async Task LoadAsync(SocialDb db, Dictionary<int, User> users, CancellationToken ct)
        {
            foreach (var row in await ofMany.RunAsync(db, [.. users.Keys], ct))
            {
                Put(users[row.UserKey], row);
            }
        }

        // As in row => new TRow { Bio = row.Bio, … }. The entity itself would come tracked, and as a proxy.
        private static IQueryable<TRow> Plain(IQueryable<TRow> rows, INavigation navigation)
        {
            var row = Expression.Parameter(typeof(TRow), "row");
            var columns = navigation
                .TargetEntityType.GetProperties()
                .Where(column => !column.IsShadowProperty())
                .Select(column => column.PropertyInfo!)
                .Select(property => Expression.Bind(property, Expression.Property(row, property)));
            var copy = Expression.MemberInit(Expression.New(typeof(TRow)), columns);
            return rows.Select(Expression.Lambda<Func<TRow, TRow>>(copy, row));
        }

        private void Put(User user, TRow row)
        {
            if (navigation.IsCollection)
            {
                navigation.GetCollectionAccessor()!.Add(user, row, forMaterialization: true);
            }
            else
            {
                navigation.PropertyInfo!.SetValue(user, row);
            }
        }
    }
}
