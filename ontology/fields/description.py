"""The fields of a unit: ISAD(G), Dublin Core, the Georgian standard, and what EAD commonly holds."""

from ontology.fields.field import Field as F
from ontology.fields.field import Kind
from ontology.terms import DCTERMS, FG

TEXT, NOTE, DATE, AGENT, CONCEPT, LINK = Kind.TEXT, Kind.NOTE, Kind.DATE, Kind.AGENT, Kind.CONCEPT, Kind.LINK

# fmt: off
ISAD = (
    F("identifier", DCTERMS.identifier, TEXT, "Reference code|იდენტიფიკატორი|סימול|Шифр", "3.1.1", "identifier"),
    F("title", DCTERMS.title, TEXT, "Title|სათაური|כותר|Назва", "3.1.2", "title"),
    F("date", DCTERMS.date, DATE, "Dates|შექმნის თარიღი|תאריך|Дати", "3.1.3", "date"),
    F("level", FG.level, CONCEPT, "Level of description|აღწერის დონე|רמת תיאור|Рівень описування", "3.1.4", "type", single=True),
    F("extent", DCTERMS.extent, TEXT, "Extent and medium|მოცულობა|היקף|Обсяг", "3.1.5", "format"),
    F("creator", DCTERMS.creator, AGENT, "Creator|ფონდშემქმნელი|יוצר|Фондоутворювач", "3.2.1", "creator"),
    F("history", FG.history, NOTE, "Administrative or biographical history|ისტორიული ცნობა|היסטוריה מנהלית או ביוגרפיה|Історична або біографічна довідка", "3.2.2", "description"),
    F("archival_history", DCTERMS.provenance, NOTE, "Archival history|საარქივო ისტორია|היסטוריה ארכיונית|Архівна історія", "3.2.3", "description"),
    F("acquisition", FG.acquisition, NOTE, "Immediate source of acquisition|მიღების წყარო|מקור הרכישה|Джерело надходження", "3.2.4"),
    F("scope", DCTERMS.description, NOTE, "Scope and content|შინაარსის აღწერა|תיאור התוכן|Зміст", "3.3.1", "description"),
    F("appraisal", FG.appraisal, NOTE, "Appraisal, destruction and scheduling|ექსპერტიზა და შენახვის ვადები|הערכה וביעור|Експертиза цінності", "3.3.2"),
    F("accruals", FG.accruals, NOTE, "Accruals|შევსება|תוספות צפויות|Поповнення", "3.3.3"),
    F("arrangement", FG.arrangement, NOTE, "System of arrangement|სისტემატიზაცია|שיטת הסידור|Система впорядкування", "3.3.4"),
    F("access_conditions", DCTERMS.accessRights, NOTE, "Conditions governing access|ხელმისაწვდომობის წესები და პირობები|תנאי גישה|Умови доступу", "3.4.1", "rights"),
    F("use_conditions", DCTERMS.rights, NOTE, "Conditions governing reproduction|რეპროდუქციის ან/და გამოყენების წესები და პირობები|תנאי שימוש והעתקה|Умови відтворення", "3.4.2", "rights"),
    F("language", DCTERMS.language, CONCEPT, "Language of material|ძირითადი ენა|שפת החומר|Мова документів", "3.4.3", "language"),
    F("physical_condition", FG.physicalCondition, NOTE, "Physical characteristics and technical requirements|ფიზიკური მახასიათებლები და ტექნიკური მოთხოვნები|מאפיינים פיזיים ודרישות טכניות|Фізичний стан і технічні вимоги", "3.4.4"),
    F("finding_aids", FG.findingAids, NOTE, "Finding aids|სამეცნიერო-საცნობარო აპარატი|עזרי איתור|Довідковий апарат", "3.4.5", "relation"),
    F("originals", FG.originals, NOTE, "Existence and location of originals|ორიგინალის არსებობა და ადგილმდებარეობა|מיקום המקור|Наявність і місце оригіналів", "3.5.1", "source"),
    F("copies", FG.copies, NOTE, "Existence and location of copies|ასლების არსებობა და ადგილმდებარეობა|מיקום העתקים|Наявність і місце копій", "3.5.2", "relation"),
    F("related_material", FG.relatedMaterial, NOTE, "Related units of description|დაკავშირებული მასალა|חומר קשור|Пов'язані матеріали", "3.5.3", "relation"),
    F("publications", FG.publications, NOTE, "Publication note|პუბლიკაციები|פרסומים|Публікації", "3.5.4", "relation"),
    F("note", FG.note, NOTE, "Note|შენიშვნა|הערה|Примітка", "3.6.1", "description"),
    F("archivist_note", FG.archivistNote, NOTE, "Archivist's note|არქივისტის შენიშვნა|הערת הארכיונאי|Примітка архівіста", "3.7.1"),
    F("rules", FG.rules, NOTE, "Rules or conventions|აღწერის წესები|כללי התיאור|Правила описування", "3.7.2"),
    F("description_date", FG.descriptionDate, DATE, "Dates of description|აღწერის თარიღი|תאריך הקטלוג|Дата описування", "3.7.3"),
)

# The elements that no ISAD(G) element above stands for.
DUBLIN_CORE = (
    F("subject", DCTERMS.subject, CONCEPT, "Subject|საგანი|נושא|Тема", "", "subject"),
    F("publisher", DCTERMS.publisher, AGENT, "Publisher|გამომცემელი|מוציא לאור|Видавець", "", "publisher"),
    F("contributor", DCTERMS.contributor, AGENT, "Contributor|თანაშემსრულებელი|שותף ליצירה|Співавтор", "", "contributor"),
    F("type", DCTERMS.type, CONCEPT, "Genre or form|ტიპი|סוג החומר|Жанр або форма", "", "type"),
    F("format", DCTERMS.format, TEXT, "Format|ფორმატი|פורמט|Формат", "", "format"),
    F("source", DCTERMS.source, TEXT, "Source|წყარო|מקור|Джерело", "", "source"),
    F("related_unit", DCTERMS.relation, LINK, "Related resource|მიმართება|משאב קשור|Пов'язаний ресурс", "", "relation"),
    F("coverage", DCTERMS.coverage, TEXT, "Coverage|საზღვრები|כיסוי|Охоплення", "", "coverage"),
    F("place", DCTERMS.spatial, CONCEPT, "Place|გეოგრაფიული ადგილი|מקום|Місце", "", "coverage"),
    F("period", DCTERMS.temporal, CONCEPT, "Period|პერიოდი|תקופה|Період", "", "coverage"),
)

GEORGIAN = (
    F("date_received", DCTERMS.dateAccepted, DATE, "Date received|მიღების თარიღი|תאריך קבלה|Дата надходження"),
    F("level_number", FG.levelNumber, TEXT, "Level number|დონის ნომერი|מספר הרמה|Номер рівня"),
    F("parent_identifier", FG.parentIdentifier, TEXT, "Parent's reference code|ზემდგომი დონის იდენტიფიკატორი|סימול יחידת האב|Шифр вищого рівня"),
    F("abbreviations", FG.abbreviations, NOTE, "Abbreviations and symbols|აბრევიატურები და გრაფიკული სიმბოლიკა|קיצורים וסמלים|Скорочення та символи"),
    F("document_status", FG.documentStatus, NOTE, "Main document or attachment|ძირითადი ან დანართი დოკუმენტის სტატუსი|מסמך עיקרי או נספח|Основний документ чи додаток"),
    F("author", FG.author, AGENT, "Author|ავტორი|מחבר|Автор", "", "creator"),
    F("signatory", FG.signatory, AGENT, "Signatory|ხელმომწერი|חותם|Підписувач", "", "contributor"),
    F("mentioned", FG.mentioned, AGENT, "People and bodies mentioned|მოხსენიებული პირი|אישים וגופים מוזכרים|Згадані особи й установи", "", "subject"),
    F("document_type", FG.documentType, CONCEPT, "Document type|დოკუმენტის ტიპი|סוג המסמך|Тип документа", "", "type"),
    F("document_kind", FG.documentKind, CONCEPT, "Kind of document|ნომინალი/სახეობა|אופי המסמך|Вид документа", "", "type"),
    F("theme", FG.theme, CONCEPT, "Theme|თემატიკა|תחום|Тематика", "", "subject"),
)

FINDING_AID = (
    F("other_identifier", FG.otherIdentifier, TEXT, "Other reference code|სხვა იდენტიფიკატორი|סימול אחר|Інший шифр", "", "identifier"),
    F("other_title", DCTERMS.alternative, TEXT, "Other title|სხვა სათაური|כותר אחר|Інша назва", "", "title"),
    F("abstract", DCTERMS.abstract, NOTE, "Abstract|ანოტაცია|תקציר|Анотація", "", "description"),
    F("repository", FG.repository, AGENT, "Repository|საარქივო დაწესებულება|המוסד המחזיק|Архівна установа", "", "publisher"),
    F("institution_code", FG.institutionCode, TEXT, "Institution code|დაწესებულების კოდი|קוד המוסד|Код установи"),
    F("finding_aid_id", FG.findingAidId, TEXT, "Finding aid identifier|ცნობარის იდენტიფიკატორი|מזהה עזר האיתור|Ідентифікатор довідника"),
    F("container", FG.container, TEXT, "Container|შესანახი ერთეული|מכל|Одиниця зберігання"),
    F("location", FG.physicalLocation, TEXT, "Location|შენახვის ადგილი|מיקום פיזי|Місце зберігання"),
    F("physical_description", FG.physicalDescription, TEXT, "Physical description|ფიზიკური აღწერა|תיאור פיזי|Фізичний опис", "", "format"),
    F("material_details", FG.materialDetails, TEXT, "Material-specific details|მასალის თავისებურებები|פרטים ייחודיים לחומר|Особливості матеріалу"),
    F("language_note", FG.languageNote, TEXT, "Language note|შენიშვნა ენის შესახებ|הערת שפה|Примітка про мову", "", "language"),
    F("separated_material", FG.separatedMaterial, NOTE, "Separated material|გამოყოფილი მასალა|חומר שהופרד|Відокремлені матеріали", "", "relation"),
    F("file_plan", FG.filePlan, NOTE, "File plan|საქმეთა ნომენკლატურა|מפתח תיקים|Номенклатура справ"),
    F("citation", DCTERMS.bibliographicCitation, NOTE, "Preferred citation|ციტირების წესი|אופן הציטוט|Рекомендоване посилання"),
    F("related_code", FG.relatedCode, TEXT, "Related reference code|დაკავშირებული იდენტიფიკატორი|סימול קשור|Пов'язаний шифр", "", "relation"),
    F("digital_object", FG.digitalObject, LINK, "Digital object elsewhere|ციფრული ობიექტის ბმული|קישור לעותק דיגיטלי|Посилання на цифрову копію", "", "relation"),
    F("staff_note", FG.staffNote, NOTE, "Note for staff|შიდა შენიშვნა|הערה לצוות|Службова примітка", staff_only=True),
)
# fmt: on

DUBLIN_CORE_LABELS = {
    "title": "Title|სათაური|כותר|Назва",
    "creator": "Creator|შემქმნელი|יוצר|Творець",
    "subject": "Subject|საგანი|נושא|Тема",
    "description": "Description|აღწერა|תיאור|Опис",
    "publisher": "Publisher|გამომცემელი|מוציא לאור|Видавець",
    "contributor": "Contributor|თანაშემსრულებელი|שותף ליצירה|Співавтор",
    "date": "Date|თარიღი|תאריך|Дата",
    "type": "Type|ტიპი|סוג|Тип",
    "format": "Format|ფორმატი|פורמט|Формат",
    "identifier": "Identifier|იდენტიფიკატორი|מזהה|Ідентифікатор",
    "source": "Source|წყარო|מקור|Джерело",
    "language": "Language|ენა|שפה|Мова",
    "relation": "Relation|მიმართება|קשר|Зв'язок",
    "coverage": "Coverage|საზღვრები|כיסוי|Охоплення",
    "rights": "Rights|უფლებები|זכויות|Права",
}
