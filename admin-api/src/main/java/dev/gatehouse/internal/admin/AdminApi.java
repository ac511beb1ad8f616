package dev.gatehouse.internal.admin;

import dev.gatehouse.internal.Extension;
import dev.gatehouse.internal.Node;
import dev.gatehouse.internal.accounts.AccountIds;
import dev.gatehouse.internal.accounts.Accounts;
import dev.gatehouse.internal.accounts.PasswordVerifier;
import dev.gatehouse.internal.accounts.SuspensionAdmin;
import dev.gatehouse.internal.accounts.UserAdmin;
import dev.gatehouse.internal.accounts.Users;
import dev.gatehouse.internal.accounts.group.AccountGroups;
import dev.gatehouse.internal.accounts.password.PasswordPolicy;
import dev.gatehouse.internal.accounts.provider.ProviderAdmin;
import dev.gatehouse.internal.activity.ActivitySearch;
import dev.gatehouse.internal.admin.csv.UserExport;
import dev.gatehouse.internal.admin.csv.UserImport;
import dev.gatehouse.internal.admin.keystone.ApplicationCredentialRoutes;
import dev.gatehouse.internal.admin.keystone.Ec2CredentialRoutes;
import dev.gatehouse.internal.admin.keystone.OwnCredentialRouter;
import dev.gatehouse.internal.admin.mahi.Mahi;
import dev.gatehouse.internal.admin.provider.ProviderRoutes;
import dev.gatehouse.internal.admin.router.AdminRouter;
import dev.gatehouse.internal.admin.totp.SecondFactorRoutes;
import dev.gatehouse.internal.admin.totp.SvgQrEncoder;
import dev.gatehouse.internal.authz.Authorizer;
import dev.gatehouse.internal.authz.bucket.BucketNames;
import dev.gatehouse.internal.authz.role.Policies;
import dev.gatehouse.internal.authz.role.RoleMembers;
import dev.gatehouse.internal.authz.role.Roles;
import dev.gatehouse.internal.authz.role.SharedFolders;
import dev.gatehouse.internal.config.Config;
import dev.gatehouse.internal.config.Setting;
import dev.gatehouse.internal.credential.SigningKeys;
import dev.gatehouse.internal.credential.apppassword.AppPasswords;
import dev.gatehouse.internal.credential.cloud.CloudCredentials;
import dev.gatehouse.internal.credential.invitation.Invitations;
import dev.gatehouse.internal.credential.jwt.AuthnRouter;
import dev.gatehouse.internal.credential.keystone.KeystoneIds;
import dev.gatehouse.internal.credential.keystone.KeystoneRouter;
import dev.gatehouse.internal.credential.locator.SignedLocators;
import dev.gatehouse.internal.credential.macaroon.Macaroons;
import dev.gatehouse.internal.credential.s3.keys.AccessKeys;
import dev.gatehouse.internal.credential.s3.keys.SignerLookup;
import dev.gatehouse.internal.credential.session.Sessions;
import dev.gatehouse.internal.credential.ssh.SshKeys;
import dev.gatehouse.internal.credential.token.TokenAuthenticator;
import dev.gatehouse.internal.credential.token.TokenCleanup;
import dev.gatehouse.internal.credential.token.Tokens;
import dev.gatehouse.internal.credential.totp.QrEncoder;
import dev.gatehouse.internal.credential.totp.RequirementAdmin;
import dev.gatehouse.internal.credential.totp.SecondFactors;
import dev.gatehouse.internal.credential.usage.LastUses;
import dev.gatehouse.internal.http.Router;
import dev.gatehouse.internal.persistence.Documents;
import dev.gatehouse.internal.persistence.Leases;
import dev.gatehouse.internal.persistence.StoreFormat;
import dev.gatehouse.internal.pipeline.Explainer;
import java.time.Clock;
import java.util.ServiceLoader;

/** Adds the admin routes to any filter that has this jar on its class path. */
public final class AdminApi implements Extension {
  /** Called by {@link ServiceLoader}. */
  public AdminApi() {}

  @Override
  public void register(Node node, Router router) {
    Config config = node.get(Config.class);
    Users users = node.get(Users.class);
    PasswordVerifier passwords = node.get(PasswordVerifier.class);
    UserAdmin userAdmin = node.get(UserAdmin.class);
    Accounts accounts = node.get(Accounts.class);
    Tokens tokens = node.get(Tokens.class);
    Authorizer authorizer = node.get(Authorizer.class);
    Explainer explainer =
        new Explainer(
            config, authorizer, node.get(BucketNames.class), node.get(Documents.class).store());

    AdminRouter admin =
        new AdminRouter(router, users, passwords, tokens, node.get(TokenAuthenticator.class));
    StatusRoutes statuses = new StatusRoutes(node.get(SuspensionAdmin.class));
    statuses.addTo(admin);
    addSecondFactors(node, admin, router);
    UserListing userListing =
        new UserListing(userAdmin, node.get(LastUses.class), statuses, node.get(Clock.class));
    new AccountRoutes(accounts, userListing, statuses).addTo(admin);
    new GroupRoutes(node.get(AccountGroups.class), userAdmin).addTo(admin);
    new UserRoutes(userAdmin).addTo(admin);
    new AccessKeyRoutes(node.get(AccessKeys.class), node.get(SignerLookup.class)).addTo(admin);
    new SessionRoutes(
            node.get(Sessions.class), node.get(LastUses.class), node.get(AccountIds.class))
        .addTo(admin);
    new HeldRolesRoute(userAdmin, node.get(Roles.class)).addTo(admin);
    addOnboarding(node, admin, router);
    new AppPasswordRoutes(node.get(AppPasswords.class)).addTo(admin);
    new SshKeyRoutes(node.get(SshKeys.class)).addTo(admin);
    Roles roles = node.get(Roles.class);
    Policies policies = node.get(Policies.class);
    new RoleRoutes(
            roles,
            policies,
            new RoleMembers(roles, node.get(AccountGroups.class)),
            new SharedFolders(userAdmin, policies, roles),
            node.get(Clock.class))
        .addTo(admin);
    new ProviderRoutes(node.get(ProviderAdmin.class)).addTo(admin);
    new MaintenanceRoutes(node.get(StoreFormat.class), node.get(TokenCleanup.class)).addTo(admin);
    new ActivityRoute(node.get(ActivitySearch.class)).addTo(admin);
    new ExplainRoute(userAdmin, users, node.get(AccessKeys.class), explainer).addTo(admin);
    new CredentialRoutes(
            config,
            explainer,
            new ScopeCheck(config, authorizer, explainer),
            node.get(Macaroons.class),
            node.get(SignedLocators.class),
            node.get(SigningKeys.class),
            node.get(Clock.class))
        .addTo(admin);
    new AuthnRoutes(
            passwords,
            userAdmin,
            accounts,
            node.get(CloudCredentials.class),
            new AuthnRouter(router, config),
            admin)
        .add();
    new TokenRoutes(config, tokens).addTo(router);
    if (config.isSet(Setting.SUPER_ADMIN_KEY)) {
      addKeystone(node, admin);
    }
    node.add(new Mahi(node)).addTo(router, admin::actorOf);
  }

  private static void addSecondFactors(Node node, AdminRouter admin, Router router) {
    RequirementAdmin requirements =
        new RequirementAdmin(
            node.get(Users.class),
            node.get(UserAdmin.class),
            node.get(AccountIds.class),
            node.get(Leases.class),
            node.get(StoreFormat.class));
    // The sign-in page draws with it too.
    QrEncoder qrEncoder = node.add(new SvgQrEncoder());
    new SecondFactorRoutes(node.get(SecondFactors.class), requirements, qrEncoder, admin)
        .addTo(router);
  }

  private static void addKeystone(Node node, AdminRouter admin) {
    KeystoneIds ids = node.get(KeystoneIds.class);
    OwnCredentialRouter own =
        new OwnCredentialRouter(node.get(KeystoneRouter.class), admin, node.get(Tokens.class));
    new ApplicationCredentialRoutes(node.get(AppPasswords.class), ids, node.get(Clock.class))
        .addTo(own);
    new Ec2CredentialRoutes(node.get(AccessKeys.class), ids).addTo(own);
  }

  private static void addOnboarding(Node node, AdminRouter admin, Router router) {
    AccountIds ids = node.get(AccountIds.class);
    Users users = node.get(Users.class);
    UserAdmin userAdmin = node.get(UserAdmin.class);
    Invitations invitations = node.get(Invitations.class);
    PasswordPolicy policy = node.get(PasswordPolicy.class);
    InvitationRoutes links =
        new InvitationRoutes(invitations, policy, node.get(Config.class).authPrefix());
    links.addTo(admin, router);
    new UserCsvRoutes(
            new UserImport(
                ids,
                users,
                userAdmin,
                node.get(AccountGroups.class),
                invitations,
                policy,
                node.get(Leases.class)),
            new UserExport(ids, users, userAdmin),
            links)
        .addTo(admin);
  }
}
