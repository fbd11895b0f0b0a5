"""The fields that Israel's EADI adds. Its value lists are not published, so their values are text."""

from ontology.fields.field import Field as F
from ontology.fields.field import Kind
from ontology.terms import DCTERMS, FG

TEXT, NOTE, DATE, AGENT, CONCEPT, PART = Kind.TEXT, Kind.NOTE, Kind.DATE, Kind.AGENT, Kind.CONCEPT, Kind.PART

# fmt: off
GENERAL = (
    F("date_certainty", FG.dateCertainty, TEXT, "Certainty of the date|თარიღის სიზუსტე|ודאות התאריך|Достовірність дати"),
    F("script", FG.script, TEXT, "Script|დამწერლობა|כתב|Писемність"),
    F("dimension", FG.dimension, PART, "Dimensions|ზომები|מידות|Розміри", "", "format"),
    F("material_type", FG.materialType, TEXT, "Type of material|მასალის სახე|סוג חומר ארכיוני|Вид матеріалу", "", "type"),
    F("medium", FG.medium, TEXT, "Medium|მატარებელი|מדיה|Носій", "", "format"),
    F("condition", FG.condition, TEXT, "State of the material|მასალის მდგომარეობა|מצב פיזי|Стан матеріалу"),
    F("documentary_form", FG.documentaryForm, TEXT, "Documentary form|დოკუმენტის ფორმა|צורה דיפלומטית|Форма документа", "", "type"),
    F("original_code", FG.originalCode, PART, "Original reference code|თავდაპირველი იდენტიფიკატორი|סימול מקורי|Первісний шифр"),
    F("relation_type", FG.relationType, TEXT, "Nature of the relation|კავშირის ხასიათი|תיאור הקשר|Характер зв'язку"),
    F("related_title", FG.relatedTitle, TEXT, "Title of the related unit|დაკავშირებული ერთეულის სათაური|כותר היחידה הקשורה|Назва пов'язаної одиниці"),
    F("related_record", FG.relatedRecord, PART, "Related unit elsewhere|დაკავშირებული ერთეული სხვაგან|יחידה קשורה במקום אחר|Пов'язана одиниця в іншому місці"),
    F("description_status", FG.descriptionStatus, TEXT, "Status of the description|აღწერის სტატუსი|מצב העבודה על התיאור|Стан опису"),
    F("processing_status", FG.processingStatus, NOTE, "Processing status|დამუშავების მდგომარეობა|מצב הסידור והרישום|Стан опрацювання"),
    F("cataloguer", FG.cataloguer, AGENT, "Cataloguer|აღმწერი|רושם|Укладач опису"),
    F("typist", FG.typist, AGENT, "Typist|ამკრეფი|מקליד|Набірник"),
    F("proofreader", FG.proofreader, AGENT, "Proofreader|კორექტორი|מגיה|Коректор"),
    F("owner", FG.owner, AGENT, "Owner|მესაკუთრე|בעלים|Власник"),
    F("publication_place", FG.publicationPlace, TEXT, "Place of publication|გამოცემის ადგილი|מקום ההוצאה לאור|Місце видання"),
    F("publication_date", DCTERMS.issued, DATE, "Date of publication|გამოცემის თარიღი|תאריך ההוצאה לאור|Дата видання", "", "date"),
    F("printer", FG.printer, TEXT, "Printer|სტამბა|דפוס|Друкарня"),
    F("geographical_location", FG.geographicalLocation, PART, "Geographical location|გეოგრაფიული მდებარეობა|מיקום גיאוגרפי|Географічне розташування"),
    F("repository_address", FG.repositoryAddress, TEXT, "Address of the repository|დაწესებულების მისამართი|כתובת הארכיון המחזיק|Адреса архівної установи"),
    F("repository_country", FG.repositoryCountry, TEXT, "Country of the repository|დაწესებულების ქვეყანა|מדינת הארכיון המחזיק|Країна архівної установи"),
    F("repository_code", FG.repositoryCode, TEXT, "ISIL of the repository|დაწესებულების ISIL|קוד ISIL של הארכיון המחזיק|ISIL архівної установи"),
)

MAKERS = (
    F("photographer", FG.photographer, AGENT, "Photographer|ფოტოგრაფი|צלם|Фотограф", "", "creator"),
    F("architect", FG.architect, AGENT, "Architect or engineer|არქიტექტორი ან ინჟინერი|אדריכל או מהנדס|Архітектор або інженер", "", "creator"),
    F("interviewer", FG.interviewer, AGENT, "Interviewer|ინტერვიუერი|מראיין|Інтерв'юер", "", "contributor"),
    F("producer", FG.producer, AGENT, "Producer|პროდიუსერი|מפיק|Продюсер", "", "contributor"),
    F("editor", FG.editor, AGENT, "Editor|რედაქტორი|עורך|Редактор", "", "contributor"),
    F("director", FG.director, AGENT, "Director|რეჟისორი|במאי|Режисер", "", "creator"),
    F("leading_actor", FG.leadingActor, AGENT, "Leading actor|მთავარი როლის შემსრულებელი|שחקן ראשי|Виконавець головної ролі", "", "contributor"),
)

OF_GENRES = (
    F("studio", FG.studio, AGENT, "Studio|ატელიე|סטודיו|Ательє", "", "contributor"),
    F("studio_type", FG.studioType, TEXT, "Type of studio|ატელიეს ტიპი|סוג הסטודיו|Тип ательє"),
    F("colour", FG.colour, TEXT, "Colour|ფერადობა|צבעוניות|Колірність"),
    F("photograph_type", FG.photographType, TEXT, "Type of photograph|ფოტოს ტიპი|סוג תצלום|Тип фотографії"),
    F("photograph_series", FG.photographSeries, TEXT, "Series of photographs|ფოტოების სერია|סדרת תצלומים|Серія фотографій"),
    F("map_type", FG.mapType, TEXT, "Type of map|რუკის ტიპი|סוג מפה|Тип карти"),
    F("map_scale", FG.mapScale, TEXT, "Scale of the map|რუკის მასშტაბი|קנה המידה של המפה|Масштаб карти"),
    F("map_system", FG.mapSystem, TEXT, "System of measurement of the map|რუკის საზომი სისტემა|שיטת המדידה של המפה|Система мір карти"),
    F("map_is_metric", FG.mapIsMetric, TEXT, "The map is metric|რუკა მეტრულია|המפה בשיטה המטרית|Карта метрична"),
    F("map_series", FG.mapSeries, TEXT, "Series of maps|რუკების სერია|סדרת מפות|Серія карт"),
    F("map_grid", FG.mapGrid, TEXT, "Coordinate grid of the map|რუკის საკოორდინატო ბადე|רשת הקואורדינטות|Координатна сітка карти"),
    F("upper_left_corner", FG.upperLeftCorner, PART, "Upper-left corner|ზედა მარცხენა კუთხე|הפינה השמאלית העליונה|Верхній лівий кут"),
    F("lower_right_corner", FG.lowerRightCorner, PART, "Lower-right corner|ქვედა მარჯვენა კუთხე|הפינה הימנית התחתונה|Нижній правий кут"),
    F("schematic_type", FG.schematicType, TEXT, "Type of schematic or plan|ნახაზის ტიპი|סוג השרטוט|Тип креслення"),
    F("schematic_scale", FG.schematicScale, TEXT, "Scale of the schematic|ნახაზის მასშტაბი|קנה המידה של השרטוט|Масштаб креслення"),
    F("schematic_system", FG.schematicSystem, TEXT, "System of measurement of the schematic|ნახაზის საზომი სისტემა|שיטת המדידה של השרטוט|Система мір креслення"),
    F("interviewee", FG.interviewee, AGENT, "Interviewee|რესპონდენტი|מרואיין|Оповідач", "", "contributor"),
    F("is_transcribed", FG.isTranscribed, TEXT, "Transcribed|ტრანსკრიპტი არსებობს|קיים תמליל|Є розшифровка"),
    F("poster_type", FG.posterType, TEXT, "Type of poster|პლაკატის ტიპი|סוג כרזה|Тип плаката"),
    F("colour_print", FG.colourPrint, TEXT, "Printed in colour|ფერადი ბეჭდვა|הדפסה צבעונית|Кольоровий друк"),
    F("paper_colour", FG.paperColour, TEXT, "Colour of the paper|ქაღალდის ფერი|צבע הנייר|Колір паперу"),
    F("recording_method", FG.recordingMethod, TEXT, "Recording method|ჩაწერის მეთოდი|שיטת הקלטה|Спосіб запису"),
    F("video_content", FG.videoContent, TEXT, "Type of video content|ვიდეოს შინაარსის ტიპი|סוג תוכן החוזי|Тип відеовмісту"),
    F("camera_type", FG.cameraType, TEXT, "Type of camera|კამერის ტიპი|סוג המצלמה|Тип камери"),
    F("video_colour", FG.videoColour, TEXT, "Video in colour|ფერადი ვიდეო|חוזי בצבע|Кольорове відео"),
    F("subtitle_language", FG.subtitleLanguage, CONCEPT, "Subtitles|სუბტიტრები|כתוביות|Субтитри"),
    F("dubbing_language", FG.dubbingLanguage, CONCEPT, "Dubbing|დუბლირება|דיבוב|Дубляж"),
    F("has_audio", FG.hasAudio, TEXT, "Has sound|აქვს ხმა|יש קול|Є звук"),
)

# What the header says of the file that a top unit came in.
OF_DELIVERY = (
    F("institution_country", FG.institutionCountry, TEXT, "Country code|ქვეყნის კოდი|קוד המדינה|Код країни"),
    F("delivery_identifier", FG.deliveryIdentifier, TEXT, "Identifier of the delivered file|მიღებული ფაილის იდენტიფიკატორი|מזהה קובץ הייצוא|Ідентифікатор переданого файлу"),
    F("delivery_created", FG.deliveryCreated, DATE, "Creation of the delivered file|მიღებული ფაილის შექმნის თარიღი|תאריך יצירת קובץ הייצוא|Дата створення переданого файлу"),
    F("delivery_updated", FG.deliveryUpdated, DATE, "Update of the delivered file|მიღებული ფაილის განახლების თარიღი|תאריך עדכון קובץ הייצוא|Дата оновлення переданого файлу"),
)

OF_UNITS = (*GENERAL, *MAKERS, *OF_GENRES, *OF_DELIVERY)

OF_PARTS = (
    F("as_written", FG.asWritten, TEXT, "As written|ორიგინალური ჩანაწერი|כלשונו|Як записано"),
    F("measure", FG.measure, TEXT, "What is measured|რა იზომება|סוג המידה|Що вимірюється"),
    F("measure_unit", FG.measureUnit, TEXT, "Unit of measurement|საზომი ერთეული|יחידת המידה|Одиниця виміру"),
    F("formatted_value", FG.formattedValue, TEXT, "Value|მნიშვნელობა|ערך|Значення"),
    F("code_origin", FG.codeOrigin, TEXT, "Source of the code|კოდის წყარო|מקור הסימול|Джерело шифру"),
    F("code_type", FG.codeType, TEXT, "Type of the code|კოდის ტიპი|סוג הסימול|Тип шифру"),
    F("code_elsewhere", FG.codeElsewhere, TEXT, "Reference code there|იქაური იდენტიფიკატორი|הסימול שם|Тамтешній шифр"),
    F("relation_note", FG.relationNote, TEXT, "Note on the relation|შენიშვნა კავშირზე|הערה על הקשר|Примітка про зв'язок"),
    F("grid_system", FG.gridSystem, TEXT, "Grid system|საკოორდინატო ბადე|רשת|Система сітки"),
    F("location_context", FG.locationContext, TEXT, "Context of the location|მდებარეობის კონტექსტი|הקשר המיקום|Контекст розташування"),
    F("geometry", FG.geometry, PART, "Shape|ფიგურა|צורה|Фігура"),
    F("geometry_type", FG.geometryType, TEXT, "Type of shape|ფიგურის ტიპი|סוג הצורה|Тип фігури"),
    F("coordinate_system", FG.coordinateSystem, TEXT, "Coordinate system|კოორდინატთა სისტემა|מערכת קואורדינטות|Система координат"),
    F("vertex", FG.vertex, PART, "Vertex|წვერო|נקודת ציון|Вершина"),
    F("vertex_number", FG.vertexNumber, Kind.NUMBER, "Number of the vertex|წვეროს ნომერი|מספר הנקודה|Номер вершини"),
    F("latitude", FG.latitude, TEXT, "Latitude|განედი|קו רוחב|Широта"),
    F("longitude", FG.longitude, TEXT, "Longitude|გრძედი|קו אורך|Довгота"),
    F("altitude", FG.altitude, TEXT, "Height above sea level|სიმაღლე ზღვის დონიდან|גובה מעל פני הים|Висота над рівнем моря"),
)

OF_FILES = (
    F("copy_type", FG.copyType, TEXT, "Type of digital copy"),
    F("copy_path", FG.copyPath, TEXT, "Path of the copy, beside its finding aid"),
)
# fmt: on
