openapi: 3.1.0
info:
  title: Gatehouse admin API
  version: "2"
  description: |
    Logging in, and every route under `v2`. The admin routes need the `gatehouse-admin-api` jar and `super_admin_key`.
    Other routes are not in this file. The manual has OAuth (`oauth2`, `.well-known`) and JWTs in credentials.md,
    and Keystone (`v3`) in keystone.md. A table in api.md leads to the rest.
    Each admin level may do everything that a lower one may. In field and header names, `rank` is the admin level and `Key` is the password.
    Names in a path are percent-encoded UTF-8, and a `GET` route also answers `HEAD`.
    Replies may gain fields in later releases.
  license: {name: Apache 2.0, identifier: Apache-2.0}
servers:
  - url: "{origin}/auth"
    variables:
      origin: {default: "http://127.0.0.1:8080"}
security:
  - {adminUser: [], adminKey: []}
  - {adminUser: [], adminKey: [], code: []}
  - token: []

paths:
  /v1.0:
    get:
      operationId: logIn
      tags: [tokens]
      summary: Log in
      description: Gives the user's current token, or a new one. A user with a second factor adds `X-Auth-Code`.
      security: []
      parameters:
        - {name: X-Auth-User, in: header, required: true, schema: {type: string}, example: "acme:joe",
           description: "`account:user`, percent-encoded"}
        - {name: X-Auth-Key, in: header, required: true, schema: {type: string}, example: pw,
           description: "The user's password, percent-encoded"}
        - {name: X-Auth-New-Token, in: header, schema: {type: boolean}, example: true,
           description: "Revokes the current token"}
        - {name: X-Auth-Token-Lifetime, in: header, schema: {type: integer}, example: 3600,
           description: "The lifetime of a new token, in seconds"}
      responses:
        "200":
          description: The account's services
          headers:
            X-Auth-Token: {schema: {type: string}, description: "The token"}
            X-Storage-Token: {schema: {type: string}, description: "The same"}
            X-Auth-Token-Expires: {schema: {type: integer}, description: "Seconds left"}
            X-Storage-Url: {schema: {type: string}, description: "The account's storage"}
          content: {application/json: {schema: {$ref: "#/components/schemas/Services"}}}
        "401": {$ref: "#/components/responses/Unauthorized"}
        default: {$ref: "#/components/responses/Failure"}
  /v2/.token/{token}:
    parameters:
      - {$ref: "#/components/parameters/token"}
    get:
      operationId: validateToken
      tags: [tokens]
      summary: Validate a token
      description: For whoever holds it.
      security: []
      responses:
        "204":
          description: It is valid
          headers:
            X-Auth-Groups: {schema: {type: string}, description: "Its user's groups, separated by commas"}
            X-Auth-TTL: {schema: {type: integer}, description: "Seconds left"}
        "404": {$ref: "#/components/responses/NotFound"}
        default: {$ref: "#/components/responses/Failure"}
    delete:
      operationId: logOut
      tags: [tokens]
      summary: Revoke a token
      description: For whoever holds it.
      security: []
      responses:
        "204": {description: Done}
        "404": {$ref: "#/components/responses/NotFound"}
        default: {$ref: "#/components/responses/Failure"}
  /v2:
    get:
      operationId: listAccounts
      tags: [accounts]
      summary: List the accounts
      description: For a reseller admin.
      parameters:
        - {$ref: "#/components/parameters/marker"}
        - {$ref: "#/components/parameters/limit"}
        - {$ref: "#/components/parameters/search"}
        - {name: status, in: query, schema: {type: boolean}, example: true,
           description: "Reads each one that is listed, and adds whether it is suspended"}
      responses:
        "200":
          description: The accounts
          content: {application/json: {schema: {$ref: "#/components/schemas/Accounts"}}}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        default: {$ref: "#/components/responses/Failure"}
  /v2/{account}:
    parameters:
      - {$ref: "#/components/parameters/account"}
    get:
      operationId: getAccount
      tags: [accounts]
      summary: Read an account and list its users
      description: For an admin of the account.
      parameters:
        - {$ref: "#/components/parameters/marker"}
        - {$ref: "#/components/parameters/limit"}
        - {$ref: "#/components/parameters/search"}
        - {name: ranks, in: query, schema: {type: boolean}, example: true,
           description: "Reads each listed user, and adds its admin level"}
        - {name: status, in: query, schema: {type: boolean}, example: true,
           description: "Reads each one that is listed, and adds whether it is suspended"}
        - {name: last_login, in: query, schema: {type: boolean}, example: true,
           description: "Adds when each listed user was last seen"}
        - {name: idle, in: query, schema: {type: integer, minimum: 0}, example: 7776000,
           description: "Keeps the users who are known to have used no credential for this many seconds"}
      responses:
        "200":
          description: The account
          content: {application/json: {schema: {$ref: "#/components/schemas/Account"}}}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        default: {$ref: "#/components/responses/Failure"}
    put:
      operationId: createAccount
      tags: [accounts]
      summary: Create an account
      description: For a reseller admin.
      parameters:
        - {name: X-Account-Suffix, in: header, schema: {type: string}, example: acme,
           description: "Makes the id the reseller prefix and this"}
        - {$ref: "#/components/parameters/createOnly"}
      responses:
        "201": {description: Created}
        "202": {description: It exists}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "409": {$ref: "#/components/responses/Refused", description: "The id is taken"}
        "412": {$ref: "#/components/responses/Refused", description: "It exists, and the request only creates"}
        default: {$ref: "#/components/responses/Failure"}
    delete:
      operationId: deleteAccount
      tags: [accounts]
      summary: Delete an account
      description: For a reseller admin.
      responses:
        "204": {description: Done}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/Refused", description: "It has users or containers"}
        default: {$ref: "#/components/responses/Failure"}
  /v2/{account}/.groups:
    parameters:
      - {$ref: "#/components/parameters/account"}
    get:
      operationId: listGroups
      tags: [accounts]
      summary: List the groups of an account's users
      description: For an admin of the account. Without `members`, it reads every user, and lists groups of every kind by their full names.
      parameters:
        - {name: members, in: query, schema: {type: boolean}, example: true, description: "Lists only the account's own groups, with their members"}
        - {$ref: "#/components/parameters/marker"}
        - {$ref: "#/components/parameters/limit"}
        - {$ref: "#/components/parameters/search"}
      responses:
        "200":
          description: The groups
          content: {application/json: {schema: {$ref: "#/components/schemas/Groups"}}}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        default: {$ref: "#/components/responses/Failure"}
  /v2/{account}/.activity:
    parameters:
      - {$ref: "#/components/parameters/account"}
    get:
      operationId: searchActivity
      tags: [accounts]
      summary: Search an account's audit lines, newest first
      description: For an admin of the account. A page may be short or empty, and is the last only if it has no `next_marker`.
      parameters:
        - {name: user, in: query, description: "Who acted or tried to log in: a name in the account, or `account:user`", schema: {type: string}, example: ann}
        - {name: since, in: query, description: The first moment to include, schema: {type: string, format: date-time}, example: "2026-01-01T00:00:00Z"}
        - {name: until, in: query, description: The first moment to leave out, schema: {type: string, format: date-time}, example: "2999-01-01T00:00:00Z"}
        - {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 1000, default: 100}, example: 1}
        - {name: marker, in: query, description: The `next_marker` of the page before, schema: {type: string}, example: ""}
      responses:
        "200":
          description: One page
          content:
            application/json:
              schema:
                type: object
                required: [days, activity]
                properties:
                  days: {type: integer, description: "This node's `activity_days`. With 0 it shows only what other nodes stored"}
                  next_marker: {type: string}
                  activity:
                    type: array
                    items:
                      type: object
                      description: A line of the audit log, or one that counts lost lines
                      required: [time, event]
                      additionalProperties: true
                      properties:
                        time: {type: string, format: date-time}
                        event: {type: string, enum: [login, change, write, refusal, lost]}
                        lost: {type: integer, description: At least this many lines are missing from this hour}
                        other_account: {type: string, enum: [caller, target], description: "Which side is another tenant's, whose details are left out"}
        "400": {$ref: "#/components/responses/Refused"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        default: {$ref: "#/components/responses/Failure"}
  /v2/{account}/.groups/{group}:
    parameters:
      - {$ref: "#/components/parameters/account"}
      - {$ref: "#/components/parameters/group"}
    get:
      operationId: getGroup
      tags: [accounts]
      summary: List a group's members
      description: For an admin of the account.
      responses:
        "200":
          description: The group
          content: {application/json: {schema: {$ref: "#/components/schemas/Group"}}}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        default: {$ref: "#/components/responses/Failure"}
    put:
      operationId: putGroup
      tags: [accounts]
      summary: Create a group, or set its members
      description: For an admin of the account who may manage each user that joins or leaves. Without `members`, a group keeps those that it has.
      parameters:
        - {$ref: "#/components/parameters/createOnly"}
      requestBody:
        content:
          application/json:
            schema: {type: object, properties: {members: {type: array, items: {type: string}}}}
            example: {members: [joe]}
      responses:
        "200":
          description: It existed
          content: {application/json: {schema: {$ref: "#/components/schemas/Group"}}}
        "201":
          description: Created
          content: {application/json: {schema: {$ref: "#/components/schemas/Group"}}}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/Refused", description: "A limit is reached, the name is reserved, or the store has format 1"}
        "412": {$ref: "#/components/responses/Refused", description: "It exists, and the request only creates"}
        default: {$ref: "#/components/responses/Failure"}
    delete:
      operationId: deleteGroup
      tags: [accounts]
      summary: Delete a group, and take it out of every role
      description: For an admin of the account who may manage each member.
      responses:
        "204": {description: Deleted}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        default: {$ref: "#/components/responses/Failure"}
  /v2/{account}/.groups/{group}/{user}:
    parameters:
      - {$ref: "#/components/parameters/account"}
      - {$ref: "#/components/parameters/group"}
      - {$ref: "#/components/parameters/user"}
    put:
      operationId: addGroupMember
      tags: [accounts]
      summary: Add a user to a group, which is created if it is new
      description: For an admin of the account who may manage the user.
      responses:
        "201": {description: Added}
        "204": {description: It was a member already}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/Refused", description: "A limit is reached, the name is reserved, or the store has format 1"}
        default: {$ref: "#/components/responses/Failure"}
    delete:
      operationId: removeGroupMember
      tags: [accounts]
      summary: Remove a user from a group
      description: For an admin of the account who may manage the user.
      responses:
        "204": {description: Removed}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        default: {$ref: "#/components/responses/Failure"}
  /v2/{account}/.services:
    parameters:
      - {$ref: "#/components/parameters/account"}
    post:
      operationId: mergeServices
      tags: [accounts]
      summary: Change an account's service endpoints
      description: For a reseller admin. The body is merged in, and a null removes.
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/ServiceChanges"}
            example: {storage: {backup: "https://backup.example.com/v1/AUTH_acme"}}
      responses:
        "200":
          description: All of the services
          content: {application/json: {schema: {$ref: "#/components/schemas/Services"}}}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        default: {$ref: "#/components/responses/Failure"}
  /v2/{account}/{user}:
    parameters:
      - {$ref: "#/components/parameters/account"}
      - {$ref: "#/components/parameters/user"}
    get:
      operationId: getUser
      tags: [users]
      summary: Read a user with its stored password
      description: For an admin of a higher level than the user.
      responses:
        "200":
          description: The user
          content: {application/json: {schema: {$ref: "#/components/schemas/User"}}}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        default: {$ref: "#/components/responses/Failure"}
    put:
      operationId: putUser
      tags: [users]
      summary: Create or replace a user
      description: For an admin of the account, or the user. Send one of the three password headers. A change ends the user's tokens. X-Auth-Ended-Credentials in the reply lists what else a promotion ended.
      parameters:
        - {name: X-Auth-User-Key, in: header, schema: {type: string}, example: new-key,
           description: "The password, percent-encoded"}
        - {name: X-Auth-User-Key-Hash, in: header, schema: {type: string}, example: "plaintext:new-key",
           description: "Or its stored form"}
        - {name: X-Auth-User-No-Password, in: header, schema: {type: boolean}, example: true,
           description: "Or none, for a user that will be invited. It only creates"}
        - {$ref: "#/components/parameters/isAdmin"}
        - {$ref: "#/components/parameters/isResellerAdmin"}
        - {$ref: "#/components/parameters/createOnly"}
      responses:
        "201": {description: Written}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "412": {$ref: "#/components/responses/Refused", description: "The user exists"}
        default: {$ref: "#/components/responses/Failure"}
    delete:
      operationId: deleteUser
      tags: [users]
      summary: Delete a user and its credentials
      description: For an admin of the account.
      responses:
        "204": {description: Done}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        default: {$ref: "#/components/responses/Failure"}
  /v2/{account}/{user}/.groups:
    parameters:
      - {$ref: "#/components/parameters/account"}
      - {$ref: "#/components/parameters/user"}
    get:
      operationId: getProfile
      tags: [users]
      summary: Read a user without its password
      description: For an admin of the account, or the user.
      responses:
        "200":
          description: The groups and the admin level
          content: {application/json: {schema: {$ref: "#/components/schemas/Profile"}}}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        default: {$ref: "#/components/responses/Failure"}
    put:
      operationId: setRank
      tags: [users]
      summary: Set a user's admin level and keep its password
      description: For an admin of the account, or the user. Without a header it becomes a plain user. Nobody promotes itself. X-Auth-Ended-Credentials in the reply lists the access keys, SSH keys and password that a promotion ended. X-Auth-Warning tells of a password whose origin is unknown.
      parameters:
        - {$ref: "#/components/parameters/isAdmin"}
        - {$ref: "#/components/parameters/isResellerAdmin"}
      responses:
        "204": {description: Done}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        default: {$ref: "#/components/responses/Failure"}
  /v2/{account}/{user}/.auth:
    parameters:
      - {$ref: "#/components/parameters/account"}
      - {$ref: "#/components/parameters/user"}
    put:
      operationId: setKey
      tags: [users]
      summary: Set a user's password and keep its admin level
      description: For an admin of the account, or the user with its current password.
      parameters:
        - {name: X-Auth-User-Key, in: header, required: true, schema: {type: string}, example: new-key,
           description: "The password, percent-encoded"}
      responses:
        "204": {description: Done}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        default: {$ref: "#/components/responses/Failure"}
  /v2/{account}/{user}/.invitation:
    parameters:
      - {$ref: "#/components/parameters/account"}
      - {$ref: "#/components/parameters/user"}
    post:
      operationId: createInvitation
      tags: [users]
      summary: Make a one-time link on which the user chooses its password
      description: For an admin of the account, or the user with its password. It ends the user's earlier link.
      requestBody:
        content:
          application/json:
            schema: {type: object, properties: {expires_in: {type: integer, minimum: 1, maximum: 2592000, default: 604800, description: Seconds}}}
            example: {expires_in: 86400}
      responses:
        "201":
          description: The link, which is shown only this once
          content: {application/json: {schema: {$ref: "#/components/schemas/Invitation"}}}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        default: {$ref: "#/components/responses/Failure"}
  /v2/.invitation:
    post:
      operationId: inspectInvitation
      tags: [users]
      summary: Read an invitation without using it up
      description: For whoever has the link. The token is its fragment.
      security: []
      requestBody:
        content:
          application/json:
            schema: {type: object, required: [token], properties: {token: {type: string}}}
            example: {token: YWNtZS9qb2U.0123456789abcdef0123456789abcdef}
      responses:
        "200":
          description: The link works
          content: {application/json: {schema: {$ref: "#/components/schemas/InspectedInvitation"}}}
        "404": {$ref: "#/components/responses/NotFound", description: "The token is incomplete, unknown or replaced"}
        default: {$ref: "#/components/responses/Failure", description: "Also 403 while the user is suspended, and 410 for a link that is used, ended or expired"}
    put:
      operationId: acceptInvitation
      tags: [users]
      summary: Choose a password, which uses the link up
      description: For whoever has the link.
      security: []
      requestBody:
        content:
          application/json:
            schema: {type: object, required: [token, password], properties: {token: {type: string}, password: {type: string}}}
            example: {token: YWNtZS9qb2U.0123456789abcdef0123456789abcdef, password: a password of my own}
      responses:
        "204": {description: Done}
        "404": {$ref: "#/components/responses/NotFound", description: "The token is incomplete, unknown or replaced"}
        default: {$ref: "#/components/responses/Failure", description: "Also 403 while the user is suspended, and 410 for a link that is used, ended or expired"}
  /v2/.password-policy:
    get:
      operationId: getPasswordPolicy
      tags: [users]
      summary: Read what a page should ask of a new password
      description: For any user.
      responses:
        "200":
          description: The least length
          content: {application/json: {schema: {type: object, required: [min_password_length], properties: {min_password_length: {type: integer}}}}}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        default: {$ref: "#/components/responses/Failure"}
  /v2/{account}/.users:
    parameters:
      - {$ref: "#/components/parameters/account"}
    get:
      operationId: exportUsers
      tags: [users]
      summary: Export the users as CSV
      description: For an admin of the account.
      responses:
        "200":
          description: The columns user, groups and admin_level, in UTF-8 with a byte-order mark
          content: {text/csv: {schema: {type: string}}}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        default: {$ref: "#/components/responses/Failure"}
    post:
      operationId: importUsers
      tags: [users]
      summary: Import up to 25 users from CSV, or check them all
      description: For an admin of the account. While the reply has `next`, send the same file again with that as `offset`. A file with an error gets 400, except in a dry run.
      parameters:
        - {name: dry_run, in: query, schema: {type: boolean}, example: true, description: "Lists every change, or every error, and writes nothing"}
        - {name: offset, in: query, schema: {type: integer, minimum: 0}, example: 1, description: "The rows that are done. At 0 all rows are checked first"}
        - {name: new_links, in: query, schema: {type: boolean}, example: true, description: Also replaces the links that are not used yet}
        - {name: expires_in, in: query, schema: {type: integer, minimum: 1, maximum: 2592000, default: 604800}, example: 86400, description: "The lifetime of the links, in seconds"}
      requestBody:
        content:
          text/csv:
            schema: {type: string}
            example: "user,groups,admin_level,email\nbob,editors,admin,bob@example.com\n"
      responses:
        "200":
          description: What was done, or would be
          content: {application/json: {schema: {$ref: "#/components/schemas/UserImport"}}}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        default: {$ref: "#/components/responses/Failure"}
  /v2/{account}/{user}/.tokens:
    parameters:
      - {$ref: "#/components/parameters/account"}
      - {$ref: "#/components/parameters/user"}
    delete:
      operationId: logOutEverywhere
      tags: [tokens]
      summary: End all of a user's tokens
      description: For an admin of the account, or the user.
      responses:
        "204": {description: Done}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        default: {$ref: "#/components/responses/Failure"}
  /v2/{account}/{user}/.sessions:
    parameters:
      - {$ref: "#/components/parameters/account"}
      - {$ref: "#/components/parameters/user"}
    get:
      operationId: listSessions
      tags: [tokens]
      summary: List a user's live sessions
      description: For an admin of the account, or the user.
      responses:
        "200":
          description: The sessions, oldest first, and when the user was last seen
          content: {application/json: {schema: {$ref: "#/components/schemas/Sessions"}}}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        default: {$ref: "#/components/responses/Failure"}
  /v2/{account}/{user}/.sessions/{session}:
    parameters:
      - {$ref: "#/components/parameters/account"}
      - {$ref: "#/components/parameters/user"}
      - {name: session, in: path, required: true, schema: {type: string}, description: The session's id}
    delete:
      operationId: endSession
      tags: [tokens]
      summary: End one session
      description: For an admin of the account, or the user.
      responses:
        "204": {description: Done}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        default: {$ref: "#/components/responses/Failure"}
  /v2/{account}/{user}/.roles:
    parameters:
      - {$ref: "#/components/parameters/account"}
      - {$ref: "#/components/parameters/user"}
    get:
      operationId: listHeldRoles
      tags: [roles]
      summary: List the roles that a user holds
      description: For an admin of the account, or the user.
      responses:
        "200":
          description: The roles, held as a member or through a group
          content: {application/json: {schema: {$ref: "#/components/schemas/HeldRoles"}}}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        default: {$ref: "#/components/responses/Failure"}
  /v2/{account}/.status:
    parameters:
      - {$ref: "#/components/parameters/account"}
    get:
      operationId: getAccountStatus
      tags: [accounts]
      summary: Read whether an account is suspended
      description: For a reseller admin, or a user of the account.
      responses:
        "200":
          description: The status
          content: {application/json: {schema: {$ref: "#/components/schemas/Status"}}}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        default: {$ref: "#/components/responses/Failure"}
    put:
      operationId: setAccountStatus
      tags: [accounts]
      summary: Suspend or resume an account
      description: For a reseller admin who may manage all of its users, and is not one of them.
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/Status"}
            example: {enabled: false, until: "2999-01-01T00:00:00Z"}
      responses:
        "204": {description: Done}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/Refused", description: "The store has format 1"}
        default: {$ref: "#/components/responses/Failure"}
  /v2/{account}/{user}/.status:
    parameters:
      - {$ref: "#/components/parameters/account"}
      - {$ref: "#/components/parameters/user"}
    get:
      operationId: getUserStatus
      tags: [users]
      summary: Read whether a user is suspended
      description: For an admin of the account, or the user.
      responses:
        "200":
          description: The status
          content: {application/json: {schema: {$ref: "#/components/schemas/UserStatus"}}}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        default: {$ref: "#/components/responses/Failure"}
    put:
      operationId: setUserStatus
      tags: [users]
      summary: Suspend or resume a user
      description: For an admin who may manage the user. Nobody suspends itself.
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/Status"}
            example: {enabled: false, until: "2999-01-01T00:00:00Z"}
      responses:
        "204": {description: Done}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/Refused", description: "The store has format 1, or the user is disabled in the directory"}
        default: {$ref: "#/components/responses/Failure"}
  /v2/{account}/.second-factor:
    parameters:
      - {$ref: "#/components/parameters/account"}
    get:
      operationId: getSecondFactorRequirement
      tags: [accounts]
      summary: Read who must have a second factor
      description: For an admin of the account.
      responses:
        "200":
          description: The requirement
          content: {application/json: {schema: {$ref: "#/components/schemas/SecondFactorRequirement"}}}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        default: {$ref: "#/components/responses/Failure"}
    put:
      operationId: setSecondFactorRequirement
      tags: [accounts]
      summary: Say who must have a second factor
      description: For an admin who may manage every user of the account.
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/SecondFactorRequirement"}
            example: {required_of: admins}
      responses:
        "204": {description: Done}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/Refused", description: "The store has format 1, or the admin would need a second factor and has none"}
        default: {$ref: "#/components/responses/Failure"}
  /v2/{account}/{user}/.second-factor:
    parameters:
      - {$ref: "#/components/parameters/account"}
      - {$ref: "#/components/parameters/user"}
    get:
      operationId: getSecondFactor
      tags: [users]
      summary: Read whether a user has a second factor
      description: For an admin of the account, or the user.
      responses:
        "200":
          description: Whether it has one, and whether it must
          content: {application/json: {schema: {$ref: "#/components/schemas/SecondFactor"}}}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        default: {$ref: "#/components/responses/Failure"}
    post:
      operationId: proposeSecondFactor
      tags: [users]
      summary: Get a secret for an authenticator app
      description: For the user alone, with its password. Nothing is stored.
      security: [{adminUser: [], adminKey: []}]
      responses:
        "200":
          description: A new secret
          content: {application/json: {schema: {$ref: "#/components/schemas/ProposedSecondFactor"}}}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "409": {$ref: "#/components/responses/Refused", description: "The store has format 1"}
        default: {$ref: "#/components/responses/Failure"}
    put:
      operationId: addSecondFactor
      tags: [users]
      summary: Confirm the secret with a code, and make it the user's second factor
      description: For the user alone, with its password. Its tokens and sessions end.
      security: [{adminUser: [], adminKey: []}]
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/SecondFactorConfirmation"}
            example: {secret: GEZDGNBVGY3TQOJQGEZDGNBVGY3TQOJQ, code: "287082"}
      responses:
        "201":
          description: The recovery codes, which are shown only this once
          content: {application/json: {schema: {$ref: "#/components/schemas/RecoveryCodes"}}}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "409": {$ref: "#/components/responses/Refused", description: "The store has format 1, or the user was changed meanwhile"}
        default: {$ref: "#/components/responses/Failure"}
    delete:
      operationId: resetSecondFactor
      tags: [users]
      summary: Remove a user's second factor
      description: For an admin who may manage the user, or the user with its password and `X-Auth-Code`. Its tokens and sessions end.
      responses:
        "204": {description: Done}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        default: {$ref: "#/components/responses/Failure"}
  /v2/{account}/{user}/.keys:
    parameters:
      - {$ref: "#/components/parameters/account"}
      - {$ref: "#/components/parameters/user"}
    get:
      operationId: listAccessKeys
      tags: [keys]
      summary: List a user's S3 access keys
      description: For an admin of the account, or the user.
      responses:
        "200":
          description: The access keys, oldest first, including expired ones
          content: {application/json: {schema: {$ref: "#/components/schemas/AccessKeys"}}}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        default: {$ref: "#/components/responses/Failure"}
    post:
      operationId: createAccessKey
      tags: [keys]
      summary: Create an S3 access key
      description: For an admin of the account, or the user with its password.
      requestBody:
        content:
          application/json:
            schema: {$ref: "#/components/schemas/AccessKeyLife"}
            example:
              expires_in: 86400
              description: Backups
              policy: {Statement: {Effect: Allow, Action: "s3:PutObject", Resource: "arn:aws:s3:::backups/*"}}
      responses:
        "201":
          description: The access key and its secret, which is shown only this once
          content: {application/json: {schema: {$ref: "#/components/schemas/NewAccessKey"}}}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/Refused", description: "The user has too many"}
        default: {$ref: "#/components/responses/Failure"}
  /v2/{account}/{user}/.keys/{id}:
    parameters:
      - {$ref: "#/components/parameters/account"}
      - {$ref: "#/components/parameters/user"}
      - {$ref: "#/components/parameters/id"}
    post:
      operationId: changeAccessKey
      tags: [keys]
      summary: Switch an S3 access key off or on, describe it, or set its policy
      description: For an admin of the account, or the user, who needs its password to switch one on or to change its policy.
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/AccessKeyChanges"}
            example:
              enabled: false
              description: Laptop
              policy: {Statement: {Effect: Allow, Action: "s3:GetObject", Resource: "arn:aws:s3:::logs/*"}}
      responses:
        "200":
          description: The access key
          content: {application/json: {schema: {$ref: "#/components/schemas/AccessKey"}}}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/Refused", description: "Switching off and a policy need format 2"}
        default: {$ref: "#/components/responses/Failure"}
    delete:
      operationId: deleteAccessKey
      tags: [keys]
      summary: Delete an S3 access key
      description: For an admin of the account, or the user.
      responses:
        "204": {description: Done}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        default: {$ref: "#/components/responses/Failure"}
  /v2/{account}/{user}/.app-passwords:
    parameters:
      - {$ref: "#/components/parameters/account"}
      - {$ref: "#/components/parameters/user"}
    get:
      operationId: listAppPasswords
      tags: [keys]
      summary: List a user's app passwords
      description: For an admin of the account, or the user.
      responses:
        "200":
          description: The app passwords, oldest first, including expired ones
          content: {application/json: {schema: {$ref: "#/components/schemas/AppPasswords"}}}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        default: {$ref: "#/components/responses/Failure"}
    post:
      operationId: createAppPassword
      tags: [keys]
      summary: Create an app password
      description: For an admin of the account, or the user with its password. An app password cannot make another.
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/AppPasswordDraft"}
            example: {name: backup, expires_in: 86400, role: logs}
      responses:
        "201":
          description: The app password and its secret, which is shown only this once
          content: {application/json: {schema: {$ref: "#/components/schemas/NewAppPassword"}}}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/Refused", description: "The user has too many, or the store is at format 1"}
        default: {$ref: "#/components/responses/Failure"}
  /v2/{account}/{user}/.app-passwords/{app_password}:
    parameters:
      - {$ref: "#/components/parameters/account"}
      - {$ref: "#/components/parameters/user"}
      - {$ref: "#/components/parameters/app_password"}
    delete:
      operationId: deleteAppPassword
      tags: [keys]
      summary: Revoke an app password, with its tokens and JWTs
      description: For an admin of the account, or the user.
      responses:
        "204": {description: Done}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        default: {$ref: "#/components/responses/Failure"}
  /v2/{account}/{user}/.ssh-keys:
    parameters:
      - {$ref: "#/components/parameters/account"}
      - {$ref: "#/components/parameters/user"}
    get:
      operationId: listSshKeys
      tags: [keys]
      summary: List a user's SSH public keys
      description: For an admin of the account, or the user.
      responses:
        "200":
          description: The SSH keys
          content: {application/json: {schema: {$ref: "#/components/schemas/SshKeys"}}}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        default: {$ref: "#/components/responses/Failure"}
    post:
      operationId: addSshKey
      tags: [keys]
      summary: Add an SSH public key
      description: For an admin of the account, or the user with its password. The body may also be the public key file itself.
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/NewSshKey"}
            example: {key: ssh-ed25519 AAAAC3NzaC1lZDI1NTE5AAAAIHuwcbSflMzM7kWbAA4OtUUAFlIsG5ToKHk5Pss8GDO1}
      responses:
        "200":
          description: The user has it already
          content: {application/json: {schema: {$ref: "#/components/schemas/SshKey"}}}
        "201":
          description: Added
          content: {application/json: {schema: {$ref: "#/components/schemas/SshKey"}}}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/Refused", description: "The user has too many"}
        default: {$ref: "#/components/responses/Failure"}
  /v2/{account}/{user}/.ssh-keys/{fingerprint}:
    parameters:
      - {$ref: "#/components/parameters/account"}
      - {$ref: "#/components/parameters/user"}
      - {$ref: "#/components/parameters/fingerprint"}
    get:
      operationId: getSshKey
      tags: [keys]
      summary: Read an SSH public key
      description: For an admin of the account, or the user.
      responses:
        "200":
          description: The SSH key
          content: {application/json: {schema: {$ref: "#/components/schemas/SshKey"}}}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        default: {$ref: "#/components/responses/Failure"}
    delete:
      operationId: deleteSshKey
      tags: [keys]
      summary: Delete an SSH public key
      description: For an admin of the account, or the user.
      responses:
        "204": {description: Done}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        default: {$ref: "#/components/responses/Failure"}
  /v2/{account}/.policies:
    parameters:
      - {$ref: "#/components/parameters/account"}
    get:
      operationId: listPolicies
      tags: [roles]
      summary: List an account's policies
      description: For an admin of the account.
      parameters:
        - {$ref: "#/components/parameters/marker"}
        - {$ref: "#/components/parameters/limit"}
        - {$ref: "#/components/parameters/search"}
      responses:
        "200":
          description: The policies
          content: {application/json: {schema: {$ref: "#/components/schemas/Policies"}}}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        default: {$ref: "#/components/responses/Failure"}
  /v2/{account}/.policies/{name}:
    parameters:
      - {$ref: "#/components/parameters/account"}
      - {$ref: "#/components/parameters/name"}
    get:
      operationId: getPolicy
      tags: [roles]
      summary: Read a policy
      description: For an admin of the account.
      responses:
        "200":
          description: The policy
          content: {application/json: {schema: {$ref: "#/components/schemas/Policy"}}}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        default: {$ref: "#/components/responses/Failure"}
    put:
      operationId: putPolicy
      tags: [roles]
      summary: Create or replace a policy
      description: For an admin of the account. What a GET returns can be sent back.
      parameters:
        - {$ref: "#/components/parameters/createOnly"}
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/PolicyDraft"}
            example:
              document: {Statement: {Effect: Allow, Action: "s3:GetObject", Resource: "arn:aws:s3:::logs/*"}}
      responses:
        "200":
          description: Replaced
          content: {application/json: {schema: {$ref: "#/components/schemas/Policy"}}}
        "201":
          description: Created
          content: {application/json: {schema: {$ref: "#/components/schemas/Policy"}}}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/Refused", description: "The account has too many"}
        "412": {$ref: "#/components/responses/Refused", description: "It exists, and the request only creates"}
        default: {$ref: "#/components/responses/Failure"}
    delete:
      operationId: deletePolicy
      tags: [roles]
      summary: Delete a policy
      description: For an admin of the account.
      responses:
        "204": {description: Done}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/Refused", description: "A role has it"}
        default: {$ref: "#/components/responses/Failure"}
  /v2/{account}/.providers:
    parameters:
      - {$ref: "#/components/parameters/account"}
    get:
      operationId: listProviders
      tags: [roles]
      summary: List an account's providers
      description: For an admin of the account.
      parameters:
        - {$ref: "#/components/parameters/marker"}
        - {$ref: "#/components/parameters/limit"}
        - {$ref: "#/components/parameters/search"}
      responses:
        "200":
          description: The providers
          content: {application/json: {schema: {$ref: "#/components/schemas/Providers"}}}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        default: {$ref: "#/components/responses/Failure"}
  /v2/{account}/.providers/{name}:
    parameters:
      - {$ref: "#/components/parameters/account"}
      - {$ref: "#/components/parameters/name"}
    get:
      operationId: getProvider
      tags: [roles]
      summary: Read an identity provider
      description: For an admin of the account.
      responses:
        "200":
          description: The provider
          content: {application/json: {schema: {$ref: "#/components/schemas/Provider"}}}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        default: {$ref: "#/components/responses/Failure"}
    put:
      operationId: putProvider
      tags: [roles]
      summary: Create or replace an identity provider
      description: For a reseller admin. What a GET returns can be sent back.
      parameters:
        - {$ref: "#/components/parameters/createOnly"}
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/ProviderDraft"}
            example:
              issuer: https://login.example.com
              client_id: gatehouse
              client_secret: secret
              groups: {/engineering: dev}
              jwks: {keys: [{kty: EC, crv: P-256, x: MKBCTNIcKUSDii11ySs3526iDZ8AiTo7Tu6KPAqv7D4, y: 4Etl6SRW2YiLUrN5vfvVHuhp7x8PxltmWWlbbM4IFyM}]}
      responses:
        "200":
          description: Replaced
          content: {application/json: {schema: {$ref: "#/components/schemas/Provider"}}}
        "201":
          description: Created
          content: {application/json: {schema: {$ref: "#/components/schemas/Provider"}}}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/Refused", description: "The account has too many, or the store is at format 1"}
        "412": {$ref: "#/components/responses/Refused", description: "It exists, and the request only creates"}
        default: {$ref: "#/components/responses/Failure"}
    delete:
      operationId: deleteProvider
      tags: [roles]
      summary: Delete an identity provider
      description: For a reseller admin. Roles stop trusting it, and the keys that it gave end.
      responses:
        "204": {description: Done}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        default: {$ref: "#/components/responses/Failure"}
  /v2/{account}/.roles:
    parameters:
      - {$ref: "#/components/parameters/account"}
    get:
      operationId: listRoles
      tags: [roles]
      summary: List an account's roles
      description: For an admin of the account.
      parameters:
        - {$ref: "#/components/parameters/marker"}
        - {$ref: "#/components/parameters/limit"}
        - {$ref: "#/components/parameters/search"}
      responses:
        "200":
          description: The roles
          content: {application/json: {schema: {$ref: "#/components/schemas/Roles"}}}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        default: {$ref: "#/components/responses/Failure"}
  /v2/{account}/.roles/{name}:
    parameters:
      - {$ref: "#/components/parameters/account"}
      - {$ref: "#/components/parameters/name"}
    get:
      operationId: getRole
      tags: [roles]
      summary: Read a role
      description: For an admin of the account.
      responses:
        "200":
          description: The role
          content: {application/json: {schema: {$ref: "#/components/schemas/Role"}}}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        default: {$ref: "#/components/responses/Failure"}
    put:
      operationId: putRole
      tags: [roles]
      summary: Create or replace a role
      description: For an admin of the account. What a GET returns can be sent back.
      parameters:
        - {$ref: "#/components/parameters/createOnly"}
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/RoleDraft"}
            example: {policies: [logs], members: [joe], default_members: [joe], trust: [{provider: logs, audience: gatehouse, subject: "system:serviceaccount:ops:*"}]}
      responses:
        "200":
          description: Replaced
          content: {application/json: {schema: {$ref: "#/components/schemas/Role"}}}
        "201":
          description: Created
          content: {application/json: {schema: {$ref: "#/components/schemas/Role"}}}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/Refused", description: "The account has too many"}
        "412": {$ref: "#/components/responses/Refused", description: "It exists, and the request only creates"}
        default: {$ref: "#/components/responses/Failure"}
    delete:
      operationId: deleteRole
      tags: [roles]
      summary: Delete a role
      description: For an admin of the account.
      responses:
        "204": {description: Done}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        default: {$ref: "#/components/responses/Failure"}
  /v2/{account}/.roles/{name}/{user}:
    parameters:
      - {$ref: "#/components/parameters/account"}
      - {$ref: "#/components/parameters/name"}
      - {$ref: "#/components/parameters/user"}
    put:
      operationId: addUserToRole
      tags: [roles]
      summary: Add one user to a role
      description: For an admin of the account. The rest of the role stays as it is.
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                default: {type: boolean, default: false, description: "Whether the user has the role without asking"}
            example: {default: true}
      responses:
        "204": {description: Done}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/Refused", description: "The account's roles are too large"}
        default: {$ref: "#/components/responses/Failure"}
    delete:
      operationId: removeUserFromRole
      tags: [roles]
      summary: Remove one user from a role
      description: For an admin of the account. The rest of the role stays as it is.
      responses:
        "204": {description: Done}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        default: {$ref: "#/components/responses/Failure"}
  /v2/{account}/.roles/{name}/.groups/{group}:
    parameters:
      - {$ref: "#/components/parameters/account"}
      - {$ref: "#/components/parameters/name"}
      - {name: group, in: path, required: true, schema: {type: string}}
    put:
      operationId: addGroupToRole
      tags: [roles]
      summary: Add one group to a role
      description: For an admin of the account. The rest of the role stays as it is.
      responses:
        "204": {description: Done}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/Refused", description: "The account's roles are too large, or the store is not upgraded"}
        default: {$ref: "#/components/responses/Failure"}
    delete:
      operationId: removeGroupFromRole
      tags: [roles]
      summary: Remove one group from a role
      description: For an admin of the account. The rest of the role stays as it is.
      responses:
        "204": {description: Done}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        default: {$ref: "#/components/responses/Failure"}
  /v2/{account}/.shared-folders:
    parameters:
      - {$ref: "#/components/parameters/account"}
    post:
      operationId: shareFolder
      tags: [roles]
      summary: Open one folder to a user, for a time
      description: For an admin of the account. It creates or replaces a policy and a role.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [user, folder, expires_in]
              properties:
                user: {type: string}
                folder: {type: string, description: "A container, or a path in one"}
                expires_in: {type: integer, minimum: 1, description: Seconds}
                write: {type: boolean, default: false, description: "Also allow uploads and deletions"}
            example: {user: ann, folder: projects/site, expires_in: 604800}
      responses:
        "200":
          description: Shared
          content:
            application/json:
              schema:
                type: object
                required: [role, expires]
                properties:
                  role: {type: string, description: "The name of both the role and its policy"}
                  expires: {type: string, format: date-time}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        "409": {$ref: "#/components/responses/Refused", description: "The user is an admin, or the account has too many roles or policies"}
        default: {$ref: "#/components/responses/Failure"}
  /v2/.explain:
    get:
      operationId: explain
      tags: [checks]
      summary: Say what a request would get, and why
      description: For any admin. An account's admin may name only its own users.
      parameters:
        - {name: path, in: query, required: true, schema: {type: string}, example: /v1/AUTH_acme/logs,
           description: "As it would be sent, below the context path"}
        - {name: method, in: query, schema: {type: string, default: GET}, example: PUT,
           description: "Check a copy as a GET and a PUT"}
        - {name: user, in: query, schema: {type: string}, example: "acme:joe",
           description: "Without it the request is anonymous"}
        - {name: referrer, in: query, schema: {type: string}, example: "https://example.com/",
           description: "For ACLs with referrer rules"}
        - {name: access_key, in: query, schema: {type: string}, example: GHEXAMPLEEXAMPLE2345,
           description: "One of the user's, whose policy then applies"}
        - {name: action, in: query, schema: {type: string}, example: approve,
           description: "Asks the user's policies about this action of the application, with `path` as its resource"}
      responses:
        "200":
          description: The decision
          content: {application/json: {schema: {$ref: "#/components/schemas/Explanation"}}}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/NotFound"}
        default: {$ref: "#/components/responses/Failure"}
  /v2/.s3-verify:
    post:
      operationId: verifyS3Signature
      tags: [checks]
      summary: Check an S3 signature for another front end
      description: For a reseller admin. Temporary credentials are refused.
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/SignedText"}
            example: {access_key_id: GHAAAAAAAAAAAAAAAAAA, signature: "c2lnbmF0dXJl", string_to_sign: R0VU}
      responses:
        "200":
          description: Whose signature it is
          content: {application/json: {schema: {$ref: "#/components/schemas/Signer"}}}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "404": {$ref: "#/components/responses/Refused", description: "No valid access key signed it"}
        default: {$ref: "#/components/responses/Failure"}
  /v2/.macaroons:
    post:
      operationId: mintMacaroons
      tags: [signing]
      summary: Mint macaroons for the caller
      description: For any user. X-Auth-Warning in the reply names a doubtful route.
      parameters:
        - {name: cookies, in: query, schema: {type: boolean}, example: true,
           description: "Sets cookies in place of the body"}
        - {name: format, in: query, schema: {type: string, enum: [v1, v2]}, example: v2,
           description: "The binary format; `v1` by default"}
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/ScopePolicy"}
            example: {expires: 3600, scopes: [{methods: [GET], routes: ["/users/:userId/**"]}]}
      responses:
        "200":
          description: One macaroon for each method
          content: {application/json: {schema: {$ref: "#/components/schemas/Macaroons"}}}
        "204": {description: "The same, in cookies"}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        default: {$ref: "#/components/responses/Failure"}
  /v2/.locators:
    post:
      operationId: signLocators
      tags: [signing]
      summary: Sign locators for the caller's token
      description: For a token that may read `locator_source`, or without that setting for a reseller admin's.
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/Locators"}
            example: {locators: [acbd18db4cc2f85cedef654fccc4a4d8+3]}
      responses:
        "200":
          description: The same list, signed
          content: {application/json: {schema: {$ref: "#/components/schemas/Locators"}}}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        default: {$ref: "#/components/responses/Failure"}
  /v2/.rotate-key:
    post:
      operationId: rotateKey
      tags: [signing]
      summary: Rotate the signing keys
      description: For the super admin.
      parameters:
        - {name: grace, in: query, schema: {type: integer, minimum: 0}, example: 0,
           description: "Seconds for which earlier signing keys still verify; `key_grace` by default. 0 also replaces the upcoming signing keys"}
      responses:
        "200":
          description: The new signing key
          content: {application/json: {schema: {$ref: "#/components/schemas/Rotation"}}}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        "409": {$ref: "#/components/responses/Refused", description: "Too many signing keys are in use"}
        default: {$ref: "#/components/responses/Failure"}
  /v2/.prep:
    post:
      operationId: prepare
      tags: [maintenance]
      summary: Create any missing container of the auth account
      description: For the super admin.
      responses:
        "204": {description: Done}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        default: {$ref: "#/components/responses/Failure"}
  /v2/.upgrade:
    get:
      operationId: getFormat
      tags: [upkeep]
      summary: Read the store's format
      description: For the super admin.
      responses:
        "200":
          description: The store's format, and the one that an upgrade would give it
          content:
            application/json:
              schema:
                type: object
                required: [format, latest_format]
                properties: {format: {type: integer}, latest_format: {type: integer}}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        default: {$ref: "#/components/responses/Failure"}
    post:
      operationId: upgrade
      tags: [upkeep]
      summary: Move the store to the latest format
      description: For the super admin. Stop every 0.1.0 node and Swauth first. It can be repeated, but not undone.
      responses:
        "200":
          description: The store's format, after and before
          content:
            application/json:
              schema:
                type: object
                required: [format, previous_format]
                properties: {format: {type: integer}, previous_format: {type: integer}}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        default: {$ref: "#/components/responses/Failure"}
  /v2/.cleanup:
    post:
      operationId: cleanUp
      tags: [maintenance]
      summary: Remove expired tokens
      description: For the super admin.
      parameters:
        - {name: limit, in: query, schema: {type: integer, minimum: 0}, example: 1,
           description: "How many tokens to examine"}
        - {name: marker, in: query, schema: {type: string}, example: "",
           description: "The last reply's `next_marker`"}
        - {name: token_life, in: query, schema: {type: integer, minimum: 0}, example: 86400,
           description: "Skips tokens younger than this many seconds"}
        - {name: purge, in: query, schema: {type: string}, example: acme,
           description: "Removes this account's live tokens too"}
        - {name: purge_all, in: query, schema: {type: boolean}, example: true,
           description: "Removes every live token too"}
      responses:
        "200":
          description: What was done
          content: {application/json: {schema: {$ref: "#/components/schemas/CleanUp"}}}
        "401": {$ref: "#/components/responses/Unauthorized"}
        "403": {$ref: "#/components/responses/Forbidden"}
        default: {$ref: "#/components/responses/Failure"}

components:
  securitySchemes:
    adminUser: {type: apiKey, in: header, name: X-Auth-Admin-User, description: "`.super_admin` or `account:user`, not encoded"}
    adminKey: {type: apiKey, in: header, name: X-Auth-Admin-Key, description: "The admin's password, not encoded"}
    code: {type: apiKey, in: header, name: X-Auth-Code, description: "For a user with a second factor: its app's code, or a recovery code"}
    token: {type: apiKey, in: header, name: X-Auth-Token}

  parameters:
    account: {name: account, in: path, required: true, schema: {type: string}}
    user: {name: user, in: path, required: true, schema: {type: string}}
    group: {name: group, in: path, required: true, schema: {type: string}}
    name: {name: name, in: path, required: true, schema: {type: string}}
    token: {name: token, in: path, required: true, schema: {type: string}}
    id: {name: id, in: path, required: true, schema: {type: string}, description: The access key's id}
    app_password: {name: app_password, in: path, required: true, schema: {type: string}, description: The app password's id}
    fingerprint: {name: fingerprint, in: path, required: true, schema: {type: string}, description: "MD5, as hex pairs joined by colons"}
    marker: {name: marker, in: query, schema: {type: string}, example: a, description: Starts after this name}
    limit: {name: limit, in: query, schema: {type: integer, minimum: 0}, example: 10, description: Without it a listing is complete}
    search: {name: search, in: query, schema: {type: string}, example: o, description: "Keeps the names that contain this, in any letter case"}
    isAdmin: {name: X-Auth-User-Admin, in: header, schema: {type: boolean}, example: true, description: Makes it an admin of its account}
    createOnly: {name: If-None-Match, in: header, schema: {type: string, const: "*"}, example: "*", description: Only creates}
    isResellerAdmin: {name: X-Auth-User-Reseller-Admin, in: header, schema: {type: boolean}, example: true, description: For the super admin alone}

  responses:
    Unauthorized:
      description: No credential, or one that is not valid
      content: {text/plain: {schema: {$ref: "#/components/schemas/Cause"}}}
    Forbidden:
      description: A wrong admin user or password, or too few rights
      content: {text/plain: {schema: {$ref: "#/components/schemas/Cause"}}}
    NotFound:
      description: Something that the request names does not exist
      content: {text/plain: {schema: {$ref: "#/components/schemas/Cause"}}}
    Refused:
      description: The request does not fit what is stored
      content: {text/plain: {schema: {$ref: "#/components/schemas/Cause"}}}
    Failure:
      description: |
        400: a bad name, parameter or body. 413: a body over its limit. 429: a rate limit is exhausted. 500: a stored object is damaged.
        503: the store cannot answer. After a 429 or a 503, repeat the request as `Retry-After` says.
      content: {text/plain: {schema: {$ref: "#/components/schemas/Cause"}}}

  schemas:
    SecondFactorRequirement:
      type: object
      required: [required_of]
      additionalProperties: false
      properties:
        required_of: {type: string, enum: [nobody, admins, everyone]}
    SecondFactor:
      type: object
      required: [enrolled, required, recovery_codes_left]
      properties:
        enrolled: {type: boolean}
        required: {type: boolean}
        recovery_codes_left: {type: integer}
    ProposedSecondFactor:
      type: object
      required: [secret, uri]
      properties:
        secret: {type: string, description: In base 32}
        uri: {type: string, description: "`otpauth://totp/…`"}
        qr_code:
          type: object
          description: The URI as a square picture, unless the names are too long for one
          required: [size, path]
          properties:
            size: {type: integer}
            path: {type: string, description: "Its dark parts, as SVG path data"}
    SecondFactorConfirmation:
      type: object
      required: [secret, code]
      additionalProperties: false
      properties:
        secret: {type: string, pattern: "^[A-Z2-7]{32}$"}
        code: {type: string}
    RecoveryCodes:
      type: object
      required: [recovery_codes]
      properties:
        recovery_codes: {type: array, items: {type: string}}
    Cause: {type: string, description: One line that names the cause}
    Named:
      type: object
      required: [name]
      properties:
        name: {type: string}
    Accounts:
      type: object
      required: [accounts]
      properties:
        accounts: {type: array, items: {$ref: "#/components/schemas/ListedAccount"}}
    ListedAccount:
      type: object
      required: [name]
      properties:
        name: {type: string}
        status: {type: [object, "null"], description: "With `status`. Its own, as its `.status` route gives it. Null if it is damaged"}
    Groups:
      type: object
      required: [groups]
      properties:
        groups: {type: array, items: {$ref: "#/components/schemas/Group"}}
    Group:
      type: object
      required: [name]
      properties:
        name: {type: string}
        members: {type: array, items: {type: string}, description: "Users of the account. A listing has them only if it asks"}
    Policies:
      type: object
      required: [policies]
      properties:
        policies: {type: array, items: {$ref: "#/components/schemas/Named"}}
    Roles:
      type: object
      required: [roles]
      properties:
        roles: {type: array, items: {$ref: "#/components/schemas/Named"}}
    Account:
      type: object
      required: [account_id, services, users]
      properties:
        account_id: {type: string}
        services: {$ref: "#/components/schemas/Services"}
        users: {type: array, items: {$ref: "#/components/schemas/ListedUser"}}
        unrecorded_before: {type: string, format: date-time, description: "With `idle`, if the records do not reach back that far"}
    ListedUser:
      type: object
      required: [name]
      properties:
        name: {type: string}
        rank: {enum: [user, admin, reseller_admin, null], description: "With `ranks`. Null for a damaged user"}
        status: {type: [object, "null"], description: "With `status`. Its own, as its `.status` route gives it. Null if it is damaged"}
        last_login: {$ref: "#/components/schemas/LastUse"}
        last_active: {$ref: "#/components/schemas/LastUse"}
        unrecorded_before: {$ref: "#/components/schemas/UnrecordedBefore"}
    LastUse: {type: [string, "null"], format: date-time, description: "Up to an hour early. Null if there was none"}
    UnrecordedBefore: {type: string, format: date-time, description: "Beside a null time, when earlier use is unknown"}
    Sessions:
      type: object
      required: [sessions]
      properties:
        sessions: {type: array, items: {$ref: "#/components/schemas/Session"}}
        last_login: {$ref: "#/components/schemas/LastUse"}
        last_active: {$ref: "#/components/schemas/LastUse"}
        unrecorded_before: {$ref: "#/components/schemas/UnrecordedBefore"}
    Session:
      type: object
      required: [id, kind, started, expires, address, client]
      properties:
        id: {type: string, description: "It is no credential"}
        kind: {type: string, description: "`token`, `browser` or `jwt`. More may come"}
        started: {type: string, format: date-time}
        expires: {type: [string, "null"], format: date-time}
        address: {type: string}
        client: {type: [string, "null"], description: "The start of the login's User-Agent"}
        app_password: {type: [string, "null"], description: "The id of the app password that logged in, if one did"}
    HeldRoles:
      type: object
      required: [roles]
      properties:
        roles:
          type: array
          items:
            type: object
            required: [name, default]
            properties:
              name: {type: string}
              default: {type: boolean, description: "Whether it is active without a Role header"}
    Services:
      type: object
      description: By service and endpoint, a URL. `default` names one of a service's endpoints
      additionalProperties: {type: object, additionalProperties: {type: string}}
    ServiceChanges:
      type: object
      additionalProperties: {type: [object, "null"], additionalProperties: {type: [string, "null"]}}
    User:
      type: object
      required: [groups, auth]
      properties:
        groups: {type: array, items: {$ref: "#/components/schemas/Named"}}
        auth: {type: string, description: "The stored form of the password"}
    Profile:
      type: object
      required: [groups, rank, may_manage]
      properties:
        groups: {type: array, items: {$ref: "#/components/schemas/Named"}}
        rank: {enum: [user, admin, reseller_admin]}
        may_manage: {type: boolean, description: "Whether the caller may change the user"}
        password_in_directory: {type: boolean, description: "Only for a user whose password an LDAP directory checks"}
        external_identity:
          type: object
          description: "Only for a user that an identity provider made"
          required: [provider, issuer, subject, groups, vouched_until]
          properties:
            provider: {type: string}
            issuer: {type: string}
            subject: {type: string}
            groups: {type: array, items: {type: string}, description: "Those that its claims gave it"}
            vouched_until: {type: string, format: date-time, description: "When its credentials lapse, unless it signs in again"}
    Invitation:
      type: object
      required: [url, expires]
      properties:
        url: {type: string}
        expires: {type: string, format: date-time}
    InspectedInvitation:
      type: object
      required: [user, expires, min_password_length]
      properties:
        user: {type: string, description: "`account:user`"}
        expires: {type: string, format: date-time}
        min_password_length: {type: integer}
    UserImport:
      type: object
      required: [total, rows, errors, warnings, links_csv]
      properties:
        total: {type: integer, description: The rows in the file}
        next: {type: integer, description: "The next request's offset, if rows are left"}
        rows: {type: array, items: {$ref: "#/components/schemas/ImportedUser"}}
        errors: {type: array, items: {$ref: "#/components/schemas/LineRemark"}}
        warnings: {type: array, items: {$ref: "#/components/schemas/LineRemark"}}
        links_csv: {type: string, description: "The links of these rows as CSV, with a header at offset 0"}
    ImportedUser:
      type: object
      required: [line, user, action, added_groups, invited]
      properties:
        line: {type: integer}
        user: {type: string}
        action: {enum: [create, update, none]}
        admin_level: {enum: [user, admin, reseller_admin], description: Of a new user or a promoted one}
        added_groups: {type: array, items: {type: string}}
        invited: {type: boolean}
        url: {type: string}
        expires: {type: string, format: date-time}
    LineRemark:
      type: object
      required: [line, message]
      properties:
        line: {type: integer}
        message: {type: string}
    AccessKeyLife:
      type: object
      properties:
        expires_in: {type: [integer, "null"], minimum: 1, description: "Seconds. Without it the access key lasts until it is deleted"}
        policy: {$ref: "#/components/schemas/AwsPolicyInput"}
        description: {type: [string, "null"], maxLength: 200}
    AccessKeyChanges:
      type: object
      description: What is left out stays as it is
      properties:
        description: {type: [string, "null"], maxLength: 200}
        enabled: {type: boolean}
        policy: {$ref: "#/components/schemas/AwsPolicyInput"}

    AwsPolicyInput:
      type: [object, string, "null"]
      description: A policy in AWS's JSON, as an object or as text. Null is none. It needs format 2

    Status:
      type: object
      required: [enabled]
      properties:
        enabled: {type: boolean}
        until: {type: string, format: date-time, description: "When the suspension ends by itself"}
    UserStatus:
      type: object
      required: [enabled]
      properties:
        enabled: {type: boolean}
        until: {type: string, format: date-time, description: "When the suspension ends by itself"}
        disabled_in_directory: {const: true, description: "The replicator has suspended the user"}
        account: {$ref: "#/components/schemas/Status", description: "Only while the account is suspended"}
    AccessKey:
      type: object
      required: [access_key_id, created]
      properties:
        access_key_id: {type: string}
        description: {type: string}
        enabled: {type: boolean, description: "False while it is switched off"}
        policy: {type: object, description: "The AWS policy that narrows it"}
        warnings: {type: array, items: {type: string}, description: "About its policy"}
        created: {type: string, format: date-time}
        expires: {type: string, format: date-time}
        last_used: {$ref: "#/components/schemas/LastUse"}
        unrecorded_before: {$ref: "#/components/schemas/UnrecordedBefore"}
    AccessKeys:
      type: object
      required: [keys]
      properties:
        keys: {type: array, items: {$ref: "#/components/schemas/AccessKey"}}
    NewAccessKey:
      type: object
      required: [access_key_id, secret_access_key, created]
      properties:
        access_key_id: {type: string}
        secret_access_key: {type: string}
        policy: {type: object}
        warnings: {type: array, items: {type: string}}
        description: {type: string}
        enabled: {type: boolean, description: "False while it is switched off"}
        created: {type: string, format: date-time}
        expires: {type: string, format: date-time}
    AppPasswordDraft:
      type: object
      required: [name]
      properties:
        name: {type: string, minLength: 1, maxLength: 100, description: What it is for}
        expires_in: {type: [integer, "null"], minimum: 1, description: "Seconds. Without it the app password lasts until it is deleted"}
        role: {type: [string, "null"], description: "A role of the user. The app password then has only that role's rights"}
    AppPassword:
      type: object
      required: [id, name, created]
      properties:
        id: {type: string}
        name: {type: string}
        created: {type: string, format: date-time}
        expires: {type: string, format: date-time}
        role: {type: string}
        last_used: {$ref: "#/components/schemas/LastUse"}
        unrecorded_before: {$ref: "#/components/schemas/UnrecordedBefore"}
    AppPasswords:
      type: object
      required: [app_passwords]
      properties:
        app_passwords: {type: array, items: {$ref: "#/components/schemas/AppPassword"}}
    NewAppPassword:
      type: object
      required: [id, name, created, secret]
      properties:
        id: {type: string}
        name: {type: string}
        created: {type: string, format: date-time}
        expires: {type: string, format: date-time}
        role: {type: string}
        secret: {type: string}
    NewSshKey:
      type: object
      required: [key]
      properties:
        key: {type: string, description: "In OpenSSH's form or PEM"}
    SshKey:
      type: object
      required: [fingerprint, sha256, type, bits, comment, key, created]
      properties:
        fingerprint: {type: string}
        sha256: {type: string}
        type: {type: string}
        bits: {type: integer}
        comment: {type: string}
        key: {type: string, description: "In OpenSSH's form"}
        created: {type: string, format: date-time}
    ListedSshKey:
      type: object
      required: [fingerprint, sha256, type, bits, comment, key, created]
      properties:
        fingerprint: {type: string}
        sha256: {type: string}
        type: {type: string}
        bits: {type: integer}
        comment: {type: string}
        key: {type: string, description: "In OpenSSH's form"}
        created: {type: string, format: date-time}
        last_used: {$ref: "#/components/schemas/LastUse"}
        unrecorded_before: {$ref: "#/components/schemas/UnrecordedBefore"}
    SshKeys:
      type: object
      required: [keys]
      properties:
        keys: {type: array, items: {$ref: "#/components/schemas/ListedSshKey"}}
    PolicyDraft:
      type: object
      description: Either `rules`, such as "CAN getobject /logs/*", or `document`. An AWS document can also be the whole body
      properties:
        document: {$ref: "#/components/schemas/AwsPolicyInput"}
        rules: {type: array, items: {type: string}}
    Policy:
      type: object
      required: [name, uuid, rules, warnings]
      properties:
        name: {type: string}
        uuid: {type: string, format: uuid}
        rules: {type: array, items: {type: string}}
        document: {type: object, description: "Of an AWS policy, whose `rules` are empty"}
        warnings: {type: array, items: {type: string}, description: "Rules that are unlikely to match as intended"}
    RoleDraft:
      type: object
      properties:
        policies: {type: array, items: {type: string}}
        members: {type: array, items: {type: string}}
        default_members: {type: array, items: {type: string}}
        groups: {type: array, items: {type: string}}
        trust: {type: array, items: {$ref: "#/components/schemas/Trust"}}
    Role:
      type: object
      required: [name, uuid, policies, members, default_members]
      properties:
        name: {type: string}
        uuid: {type: string, format: uuid}
        policies: {type: array, items: {type: string}}
        members: {type: array, items: {type: string}, description: "Users of the account"}
        default_members: {type: array, items: {type: string}, description: "Those for whom the role is active when a request names none"}
        groups: {type: array, items: {type: string}, description: "Groups of the account, whose members hold the role as default members do"}
        trust: {type: array, items: {$ref: "#/components/schemas/Trust"}}
    Trust:
      type: object
      required: [provider, audience, subject]
      properties:
        provider: {type: string}
        audience: {type: string}
        subject: {type: string, description: A star stands for any text}
    Providers:
      type: object
      required: [providers]
      properties:
        providers: {type: array, items: {$ref: "#/components/schemas/Named"}}
    ProviderDraft:
      type: object
      required: [issuer]
      properties:
        issuer: {type: string, description: Exactly as in its tokens}
        jwks: {type: object, description: Its public keys. Without them they are discovered}
        required_claims: {type: object, description: "For each claim that a token must have, the values that count"}
        client_id: {type: string, description: Lets people sign in. The fields below need it}
        scopes: {type: array, items: {type: string}}
        name_claim: {type: string}
        groups_claim: {type: string}
        groups: {type: object, additionalProperties: {type: string}, description: "The account's group for each of the provider's"}
        admin_claims: {type: object, description: What makes an admin of the account}
        credential_life: {type: integer, description: Seconds for which a person's credentials work after a sign-in}
        client_secret: {type: string, description: "Left out, it stays while the issuer and the client do"}
    Provider:
      type: object
      required: [name, uuid, issuer, has_client_secret]
      properties:
        name: {type: string}
        uuid: {type: string, format: uuid}
        issuer: {type: string, description: Exactly as in its tokens}
        jwks: {type: object, description: Its public keys. Without them they are discovered}
        required_claims: {type: object, description: "For each claim that a token must have, the values that count"}
        client_id: {type: string, description: Lets people sign in. The fields below need it}
        scopes: {type: array, items: {type: string}}
        name_claim: {type: string}
        groups_claim: {type: string}
        groups: {type: object, additionalProperties: {type: string}, description: "The account's group for each of the provider's"}
        admin_claims: {type: object, description: What makes an admin of the account}
        credential_life: {type: integer, description: Seconds for which a person's credentials work after a sign-in}
        has_client_secret: {type: boolean}
    Explanation:
      type: object
      required: [allowed, reason, acls]
      properties:
        allowed: {type: boolean}
        owner: {type: boolean, description: "If it is allowed"}
        status: {type: integer, description: "If it is denied"}
        reason: {type: string}
        acls: {enum: [applied, none, unknown, hidden], description: What part the ACLs had}
    SignedText:
      type: object
      required: [access_key_id, signature, string_to_sign]
      properties:
        access_key_id: {type: string}
        signature: {type: string}
        string_to_sign: {type: string, contentEncoding: base64}
    Signer:
      type: object
      required: [account_id, groups]
      properties:
        account_id: {type: string}
        groups: {type: string, description: "Separated by commas"}
    ScopePolicy:
      type: object
      required: [scopes]
      properties:
        expires: {type: integer, default: 3600, description: "Seconds, up to `max_token_life`"}
        serverId: {type: string}
        scopes: {type: array, items: {$ref: "#/components/schemas/Scope"}}
    Scope:
      type: object
      required: [methods, routes]
      properties:
        methods: {type: array, items: {enum: [GET, POST, PUT, PATCH, DELETE]}}
        routes: {type: array, items: {type: string}}
    Macaroons:
      type: object
      propertyNames: {enum: [GET, POST, PUT, PATCH, DELETE]}
      additionalProperties: {type: string}
    Locators:
      type: object
      required: [locators]
      properties:
        locators: {type: array, maxItems: 10000, items: {type: string}}
    Rotation:
      type: object
      required: [key_id, grace]
      properties:
        key_id: {type: string}
        grace: {type: integer}
        warnings: {type: array, items: {type: string}, description: "What the rotation does not affect"}
    CleanUp:
      type: object
      required: [examined, removed]
      properties:
        examined: {type: integer}
        removed: {type: integer}
        next_marker: {type: string, description: "Unless this was the last part"}
