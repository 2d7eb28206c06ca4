// What the standard pattern names of GROK stand for, in Oniguruma's dialect. Each is tried as a group of its own.
// The order of choices matters: it decides what is captured when a value is followed by more text.
const raw = String.raw;

const hex = (count: string | number): string => raw`\h{${count}}`;
const joined = (part: string, separator: string, count: number): string =>
  `${part}(?:${separator}${part}){${count - 1}}`;

const TEXT = {
  DATA: '.*?',
  GREEDYDATA: '.*',
  SPACE: raw`\s*`,
  NOTSPACE: raw`\S+`,
  WORD: raw`\b\w+\b`,
  QUOTEDSTRING: raw`(?<!\\)(?>${[...'"\'`'].map((quote) => raw`${quote}(?:[^\\${quote}]|\\.)*${quote}`).join('|')})`,
  QS: '%{QUOTEDSTRING}',
  USERNAME: raw`[\w.-]+`,
  USER: '%{USERNAME}',
  UUID: [8, 4, 4, 4, 12].map(hex).join('-'),
  LOGLEVEL:
    'alert trace debug notice info?(?:rmation)? warn?(?:ing)? err?(?:or)? crit?(?:ical)? fatal severe emerg(?:ency)?'
      .split(' ')
      .map((level) => `[${level[0]}${level[0].toUpperCase()}]${level.slice(1)}|${level.toUpperCase()}`)
      .join('|'),
};

const NUMBERS = {
  INT: raw`[+-]?\d+`,
  POSINT: raw`\b[1-9]\d*\b`,
  NONNEGINT: raw`\b\d+\b`,
  BASE10NUM: raw`(?<![\d.+-])[+-]?(?>\d*\.\d+|\d+)`,
  NUMBER: '%{BASE10NUM}',
  BASE16NUM: raw`(?<!\h)[+-]?(?:0x)?\h+`,
  BASE16FLOAT: raw`\b(?<![\h.])[+-]?(?:0x)?(?:\h+(?:\.\h*)?|\.\h+)\b`,
};

const HEXTET = hex('1,4');
const EMBEDDED_IPV4 = joined(raw`(?:25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)`, raw`\.`, 4);

/** An IPv6 address that has `count` groups before its end or its `::`. */
function ipv6After(count: number): string {
  const free = 7 - count;
  const endings = [free === 0 ? HEXTET : `(?::${HEXTET}){1,${free}}`];
  if (free === 1) endings.push(EMBEDDED_IPV4);
  if (free > 1) endings.push(`(?::${HEXTET}){0,${free - 2}}:${EMBEDDED_IPV4}`);
  return `${count === 0 ? ':' : `(?:${HEXTET}:){${count}}`}(?:${endings.join('|')}|:)`;
}

const LABEL = raw`[a-zA-Z\d][a-zA-Z\d-]{0,62}`;
const MAILBOX_WORD = raw`[\w!#$%&'*+/=?^${'`'}{|}~-]`;

const NETWORK = {
  IPV4: raw`(?<!\d)${joined(raw`(?:[01]?\d\d?|2[0-4]\d|25[0-5])`, raw`\.`, 4)}(?!\d)`,
  IPV6: `(?:${[7, 6, 5, 4, 3, 2, 1, 0].map(ipv6After).join('|')})(?:%.+)?`,
  IP: '%{IPV6}|%{IPV4}',
  HOSTNAME: raw`\b${LABEL}(?:\.${LABEL})*\.?`,
  IPORHOST: '%{IP}|%{HOSTNAME}',
  HOSTPORT: '%{IPORHOST}:%{POSINT}',
  CISCOMAC: joined(hex(4), raw`\.`, 3),
  WINDOWSMAC: joined(hex(2), '-', 6),
  COMMONMAC: joined(hex(2), ':', 6),
  MAC: '%{CISCOMAC}|%{WINDOWSMAC}|%{COMMONMAC}',
  EMAILLOCALPART: raw`${MAILBOX_WORD}{1,64}(?:\.${MAILBOX_WORD}{1,62}){0,63}`,
  EMAILADDRESS: '%{EMAILLOCALPART}@%{HOSTNAME}',
};

const PATHS = {
  UNIXPATH: '/[/[:alnum:]_%!$@:.,+~-]*',
  WINPATH: raw`(?:[a-zA-Z]+:|\\)\\[^?*]*`,
  PATH: '%{UNIXPATH}|%{WINPATH}',
  TTY: raw`/dev/(?:pts|tty)\w*/?\d+`,
  URIPROTO: raw`[a-zA-Z][a-zA-Z\d+.-]+`,
  URIHOST: '%{IPORHOST}(?::%{POSINT})?',
  URIPATH: raw`/[\w/!#$%&'()*+,.:;=@{}~-]*`,
  URIQUERY: raw`[\w/!#$%&'()*+,.:;=@{}~?|<>\[\]-]*`,
  URIPARAM: raw`\?%{URIQUERY}`,
  URIPATHPARAM: '%{URIPATH}%{URIPARAM}?',
  URI: '%{URIPROTO}://(?:%{USER}(?::[^@]*)?@)?%{URIHOST}?%{URIPATHPARAM}?',
  URN: raw`urn:[a-zA-Z\d][a-zA-Z\d-]{0,31}:(?:%\h\h|[\w()+,.:=@;$!*'/?#-])+`,
};

/** In English or German, whole or short. */
const MONTHS = [
  'jan(?:uary?)?',
  'feb(?:ruary?)?',
  'm[aä]?r(?:ch|z)?',
  'apr(?:il)?',
  'ma[yi]?',
  'jun[ei]?',
  'jul[yi]?',
  'aug(?:ust)?',
  'sep(?:tember)?',
  'o[ck]?t(?:ober)?',
  'nov(?:ember)?',
  'de[cz](?:ember)?',
];

const TIMES = {
  YEAR: raw`\d{4}|\d\d`,
  MONTH: raw`\b(?:${MONTHS.map((month) => `(?i:${month[0]})${month.slice(1)}`).join('|')})\b`,
  MONTHNUM: '0?[1-9]|1[0-2]',
  MONTHNUM2: '0[1-9]|1[0-2]',
  MONTHDAY: raw`[12]\d|3[01]|0?[1-9]`,
  DAY: '(?:Mon|Fri|Sun)(?:day)?|Tue(?:sday)?|Wed(?:nesday)?|Thu(?:rsday)?|Sat(?:urday)?',
  HOUR: raw`2[0-3]|[01]?\d`,
  MINUTE: raw`[0-5]\d`,
  SECOND: raw`(?:[0-5]?\d|60)(?:[.,:]\d+)?`,
  TIME: raw`%{HOUR}:%{MINUTE}:%{SECOND}(?!\d)`,
  TZ: '[ACEMP][DS]T|UTC',
  DATE_US: '%{MONTHNUM}[-/]%{MONTHDAY}[-/]%{YEAR}',
  DATE_EU: '%{MONTHDAY}[-./]%{MONTHNUM}[-./]%{YEAR}',
  DATE: '%{DATE_US}|%{DATE_EU}',
  DATESTAMP: '%{DATE}[ -]%{TIME}',
  ISO8601_TIMEZONE: 'Z|[+-]%{HOUR}:?%{MINUTE}',
  ISO8601_SECOND: '%{SECOND}',
  TIMESTAMP_ISO8601: '%{YEAR}-%{MONTHNUM}-%{MONTHDAY}[ T]%{HOUR}:?%{MINUTE}(?::?%{SECOND})?%{ISO8601_TIMEZONE}?',
  DATESTAMP_RFC822: '%{DAY} %{MONTH} %{MONTHDAY} %{YEAR} %{TIME} %{TZ}',
  DATESTAMP_RFC2822: '%{DAY}, %{MONTHDAY} %{MONTH} %{YEAR} %{TIME} %{ISO8601_TIMEZONE}',
  DATESTAMP_OTHER: '%{DAY} %{MONTH} %{MONTHDAY} %{TIME} %{TZ} %{YEAR}',
  DATESTAMP_EVENTLOG: '%{YEAR}%{MONTHNUM2}%{MONTHDAY}%{HOUR}%{MINUTE}%{SECOND}',
  HTTPDATE: '%{MONTHDAY}/%{MONTH}/%{YEAR}:%{TIME} %{INT}',
  HTTPDERROR_DATE: '%{DAY} %{MONTH} %{MONTHDAY} %{TIME} %{YEAR}',
  SYSLOGTIMESTAMP: '%{MONTH} +%{MONTHDAY} %{TIME}',
  CISCOTIMESTAMP: '%{MONTH} +%{MONTHDAY} (?:%{YEAR} )?%{TIME}',
};

const orDash = (field: string): string => `(?:-|${field})`;
const REQUEST_LINE = '%{WORD:http.request.method} %{NOTSPACE:url.original}(?: HTTP/%{NUMBER:http.version})?';
const JAVA_NAME = raw`[a-zA-Z_$][\w$]*`;

const LOGS = {
  PROG: raw`[!-~&&[^\[\]]]+`,
  SYSLOGPROG: raw`%{PROG:process.name}(?:\[%{POSINT:process.pid:int}\])?`,
  SYSLOGHOST: '%{IPORHOST}',
  SYSLOGFACILITY: '<%{NONNEGINT:log.syslog.facility.code:int}.%{NONNEGINT:log.syslog.priority:int}>',
  SYSLOGBASE: '%{SYSLOGTIMESTAMP:timestamp} (?:%{SYSLOGFACILITY} )?%{SYSLOGHOST:host.hostname} %{SYSLOGPROG}:',
  HTTPDUSER: '%{EMAILADDRESS}|%{USER}',
  HTTPD_COMMONLOG: [
    '%{IPORHOST:source.address}',
    orDash('%{HTTPDUSER:apache.access.user.identity}'),
    orDash('%{HTTPDUSER:user.name}'),
    raw`\[%{HTTPDATE:timestamp}\]`,
    `"(?:${REQUEST_LINE}|%{DATA})"`,
    orDash('%{INT:http.response.status_code:int}'),
    orDash('%{INT:http.response.body.bytes:long}'),
  ].join(' '),
  HTTPD_COMBINEDLOG: `%{HTTPD_COMMONLOG} "${orDash('%{DATA:http.request.referrer}')}" "${orDash('%{DATA:user_agent.original}')}"`,
  COMMONAPACHELOG: '%{HTTPD_COMMONLOG}',
  COMBINEDAPACHELOG: '%{HTTPD_COMBINEDLOG}',
  JAVACLASS: raw`${JAVA_NAME}(?:\.${JAVA_NAME})*`,
  JAVAMETHOD: `<init>|<clinit>|${JAVA_NAME}`,
  JAVAFILE: raw`[\w$. -]+`,
  JAVALOGMESSAGE: '.*',
};

/** The header of RFC 5424, where `-` stands for a value that is not known. */
const SYSLOG_HEADER = [
  '%{SYSLOG5424PRI}%{NONNEGINT:system.syslog.version}',
  orDash('%{TIMESTAMP_ISO8601:timestamp}'),
  orDash('%{IPORHOST:host.hostname}'),
  orDash('%{SYSLOG5424PRINTASCII:process.name}'),
  orDash('%{POSINT:process.pid:int}'),
  orDash('%{SYSLOG5424PRINTASCII:event.code}'),
];

const SYSLOG = {
  SYSLOG5424PRINTASCII: '[!-~]+',
  SYSLOG5424PRI: '<%{NONNEGINT:log.syslog.priority:int}>',
  SYSLOG5424SD: raw`\[.*?\]+`,
  SYSLOG5424BASE: [...SYSLOG_HEADER, `${orDash('%{SYSLOG5424SD:system.syslog.structured_data}')}?`].join(' +'),
  SYSLOG5424LINE: '%{SYSLOG5424BASE} +%{GREEDYDATA:message}',
  SYSLOGBASE2:
    '(?:%{SYSLOGTIMESTAMP:timestamp}|%{TIMESTAMP_ISO8601:timestamp})(?: %{SYSLOGFACILITY})?' +
    '(?: %{SYSLOGHOST:host.hostname})?(?: %{SYSLOGPROG}:)?',
  SYSLOGLINE: '%{SYSLOGBASE2} %{GREEDYDATA:message}',
  CRON_ACTION: '[ A-Z]+',
  CRONLOG: raw`%{SYSLOGBASE} \(%{USER:user.name}\) %{CRON_ACTION:system.cron.action} \(%{DATA:message}\)`,
};

export const STANDARD_PATTERNS: ReadonlyMap<string, string> = new Map(
  Object.entries({ ...TEXT, ...NUMBERS, ...NETWORK, ...PATHS, ...TIMES, ...LOGS, ...SYSLOG }),
);

/** How the names start that Elasticsearch has for the log formats of single products. */
export const PRODUCT_PATTERNS =
  /^(BACULA|BIND9|BRO_|CATALINA|CISCO|CLOUDFRONT|CRON|ELB_|EXIM|HAPROXY|HTTPD|IPTABLES|JAVA|MAVEN|MCOLLECTIVE|MONGO|NAGIOS|NETSCREEN|POSTGRESQL|R(AILS|CONTROLLER|EDIS|PROCESSING|T_FLOW|UBY|UUID)|S3_|SFW2|SHOREWALL|SQUID|SYSLOG|TOMCAT|ZEEK)/;
